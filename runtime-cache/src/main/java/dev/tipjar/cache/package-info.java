/**
 * The block cache, as the rest of tipjar calls it. It knows nothing of bytecode or of where hints
 * come from, and takes its clock, threads and storage as parameters. Start at {@link
 * dev.tipjar.cache.BlockCache}. Only this package takes the cache's lock; the sub-packages are not
 * thread-safe unless they say so. Uses them and JCTools.
 */
@NullMarked
package dev.tipjar.cache;

import org.jspecify.annotations.NullMarked;
