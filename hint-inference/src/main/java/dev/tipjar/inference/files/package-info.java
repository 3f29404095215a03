/**
 * Predicts the next files from the order in which a program looks them up and opens them. Start at
 * {@link dev.tipjar.inference.files.NextFiles}. Uses the cache and JCTools.
 */
@NullMarked
package dev.tipjar.inference.files;

import org.jspecify.annotations.NullMarked;
