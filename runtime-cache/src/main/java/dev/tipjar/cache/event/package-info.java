/** The one form in which a read reaches the cache and the hint sources. Uses {@code store}. */
@NullMarked
package dev.tipjar.cache.event;

import org.jspecify.annotations.NullMarked;
