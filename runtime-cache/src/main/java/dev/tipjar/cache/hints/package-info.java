/**
 * Sequences of hints, kept in step with the application's reads. Uses {@code store} and {@code
 * event}.
 */
@NullMarked
package dev.tipjar.cache.hints;

import org.jspecify.annotations.NullMarked;
