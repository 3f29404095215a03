/**
 * What speculation needs from its surroundings: files, a place for hints and class files. Uses
 * nothing.
 */
@NullMarked
package dev.tipjar.inference.speculation.host;

import org.jspecify.annotations.NullMarked;
