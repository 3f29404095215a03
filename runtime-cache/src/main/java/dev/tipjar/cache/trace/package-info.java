/**
 * The file format of traces: the agent encodes, the commands read. Uses nothing else in tipjar.
 * docs/traces.md gives the layout.
 */
@NullMarked
package dev.tipjar.cache.trace;

import org.jspecify.annotations.NullMarked;
