/**
 * Flight Recorder events. Loaded only once the recorder is, and active only during a recording. It
 * uses the engine and the observing hooks.
 */
@NullMarked
package dev.tipjar.agent.jfr;

import org.jspecify.annotations.NullMarked;
