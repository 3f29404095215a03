/**
 * Records reads to the file of the {@code trace} option. Uses the observe package and the trace
 * format.
 */
@NullMarked
package dev.tipjar.agent.trace;

import org.jspecify.annotations.NullMarked;
