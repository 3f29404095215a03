/** The {@code report} command, which turns a trace into one HTML page. Uses the trace format. */
@NullMarked
package dev.tipjar.cli.report;

import org.jspecify.annotations.NullMarked;
