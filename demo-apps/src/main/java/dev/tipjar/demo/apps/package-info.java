/**
 * Ordinary programs, and the little that they share. Each prints one result that depends on all it
 * read. They use the JDK, their libraries and, to disclose, hint-api: never the agent or the
 * benchmark.
 */
@NullMarked
package dev.tipjar.demo.apps;

import org.jspecify.annotations.NullMarked;
