/**
 * The programs' data: seeded generators, and the store that keeps what they wrote. Generators use
 * the programs' formats and libraries, and nothing of the benchmark.
 */
@NullMarked
package dev.tipjar.demo.data;

import org.jspecify.annotations.NullMarked;
