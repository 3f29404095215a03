/**
 * What speculation needs from its surroundings: files, a place for hints, class files, memory and
 * time. Uses only the cache's latch.
 */
@NullMarked
package dev.tipjar.inference.speculation.host;

import org.jspecify.annotations.NullMarked;
