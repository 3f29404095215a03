/**
 * Small programs of the six kinds in section 7 of "Informed Prefetching and Caching" (Patterson et
 * al., 1995). Each takes {@code plain}, {@code hints} or, for the rewrite that reads in parallel,
 * {@code threads} as its first argument. An annotation stands in a class of its own, so that a
 * plain run never loads it. They use the JDK and hint-api.
 */
@NullMarked
package dev.tipjar.demo.apps.tip;

import org.jspecify.annotations.NullMarked;
