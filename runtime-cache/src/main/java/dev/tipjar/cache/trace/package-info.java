/**
 * The file format of traces, and its encoder. The commands hold the reader. Uses nothing else in
 * tipjar. docs/traces.md gives the layout.
 */
@NullMarked
package dev.tipjar.cache.trace;

import org.jspecify.annotations.NullMarked;
