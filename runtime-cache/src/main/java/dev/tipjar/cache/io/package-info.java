/**
 * Takes each read of storage through its device's queue, and measures it. Uses {@code store} and
 * {@code device}.
 */
@NullMarked
package dev.tipjar.cache.io;

import org.jspecify.annotations.NullMarked;
