/**
 * Hints from the reads made so far: it runs the stream detector and IS_PPM side by side and lets
 * the better one speak. Uses the packages of those two and the cache.
 */
@NullMarked
package dev.tipjar.inference.history;

import org.jspecify.annotations.NullMarked;
