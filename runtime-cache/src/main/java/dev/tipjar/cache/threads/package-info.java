/**
 * Time, threads and waiting, as the cache needs them. Tests supply their own, in virtual time. Uses
 * only {@code memory}.
 */
@NullMarked
package dev.tipjar.cache.threads;

import org.jspecify.annotations.NullMarked;
