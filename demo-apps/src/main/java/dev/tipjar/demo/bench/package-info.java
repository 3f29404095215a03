/**
 * The command behind {@code demo-apps/run}. It joins the suites, the measuring and the report. It
 * uses its subpackages and the data generators, and nothing of the agent.
 */
@NullMarked
package dev.tipjar.demo.bench;

import org.jspecify.annotations.NullMarked;
