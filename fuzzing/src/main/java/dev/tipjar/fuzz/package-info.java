/** Seeded fuzzing, for tests only. Uses nothing but the JDK. */
@NullMarked
package dev.tipjar.fuzz;

import org.jspecify.annotations.NullMarked;
