/**
 * The block cache: it turns hints into fetches and decides what is kept. It knows nothing of
 * bytecode or of where hints come from, and takes its clock, threads and storage as parameters.
 * Start at {@link dev.tipjar.cache.BlockCache}. Uses its sub-packages and JCTools.
 */
@NullMarked
package dev.tipjar.cache;

import org.jspecify.annotations.NullMarked;
