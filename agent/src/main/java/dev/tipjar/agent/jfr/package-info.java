/** Flight Recorder events. Loaded only once the recorder is, and active only during a recording. */
@NullMarked
package dev.tipjar.agent.jfr;

import org.jspecify.annotations.NullMarked;
