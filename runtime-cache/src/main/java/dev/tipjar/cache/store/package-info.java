/**
 * Files, blocks and buffers: what the cache holds, and which buffer is given up next. It knows
 * hints only as holders that put a value on blocks. Uses {@code device}, {@code estimate} and
 * {@code memory}.
 */
@NullMarked
package dev.tipjar.cache.store;

import org.jspecify.annotations.NullMarked;
