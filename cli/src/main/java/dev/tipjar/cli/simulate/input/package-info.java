/**
 * Turns the forms that a trace comes in into one string of block references. Uses the trace format
 * of the cache, and FastCSV.
 */
@NullMarked
package dev.tipjar.cli.simulate.input;

import org.jspecify.annotations.NullMarked;
