/**
 * The interval and size predictor (IS_PPM) of Cortes and Labarta, <i>Linear Aggressive
 * Prefetching</i>. Uses the cache.
 */
@NullMarked
package dev.tipjar.inference.ppm;

import org.jspecify.annotations.NullMarked;
