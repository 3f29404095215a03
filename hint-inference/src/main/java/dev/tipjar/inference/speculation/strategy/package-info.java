/**
 * Chooses what to run ahead and for how long: which loop drives the reads, what to do where a value
 * is unknown or data is missing, and when speculation does not pay. Confined to the speculating
 * thread unless a type says otherwise. Uses all the other sub-packages.
 */
@NullMarked
package dev.tipjar.inference.speculation.strategy;

import org.jspecify.annotations.NullMarked;
