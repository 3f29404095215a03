/**
 * Runs decoded methods over the overlay. It decides nothing: wherever a choice is needed it stops
 * and says why. Confined to the speculating thread. Uses {@code decode} and {@code overlay}.
 */
@NullMarked
package dev.tipjar.inference.speculation.interpreter;

import org.jspecify.annotations.NullMarked;
