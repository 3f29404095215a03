/**
 * Takes the live frames of a stalled thread and turns them into a strand. Uses {@code decode},
 * {@code overlay}, {@code interpreter} and {@code natives}.
 */
@NullMarked
package dev.tipjar.inference.speculation.capture;

import org.jspecify.annotations.NullMarked;
