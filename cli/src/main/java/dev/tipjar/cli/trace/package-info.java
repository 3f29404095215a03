/**
 * Reads the traces that the agent writes. Uses only the format, in {@code dev.tipjar.cache.trace}.
 */
@NullMarked
package dev.tipjar.cli.trace;

import org.jspecify.annotations.NullMarked;
