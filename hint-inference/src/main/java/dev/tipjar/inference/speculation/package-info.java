/**
 * Speculative pre-execution: runs a stalled thread's future without side effects, and hints the
 * reads found there. This package decides when; its sub-packages do the work. Of the rest of tipjar
 * it uses only the cache's latch and interrupt flag.
 */
@NullMarked
package dev.tipjar.inference.speculation;

import org.jspecify.annotations.NullMarked;
