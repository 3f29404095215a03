/** Writes results as tables and a chart. It uses the model and the suites, and measures nothing. */
@NullMarked
package dev.tipjar.demo.bench.report;

import org.jspecify.annotations.NullMarked;
