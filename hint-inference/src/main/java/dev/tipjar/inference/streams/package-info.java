/**
 * Interleaved sequential streams, found and sized by the methods in the gray-box paper of Varki et
 * al. Uses the cache.
 */
@NullMarked
package dev.tipjar.inference.streams;

import org.jspecify.annotations.NullMarked;
