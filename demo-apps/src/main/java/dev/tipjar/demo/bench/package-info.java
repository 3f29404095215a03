/** The command behind {@code demo-apps/run}. It joins the suites, the measuring and the report. */
@NullMarked
package dev.tipjar.demo.bench;

import org.jspecify.annotations.NullMarked;
