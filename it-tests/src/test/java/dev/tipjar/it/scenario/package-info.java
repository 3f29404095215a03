/**
 * Runs many small scenarios in one fork, and compares what each saw with and without the agent.
 * {@link dev.tipjar.it.scenario.Suite} is the side of the tests and may use the harness; the rest
 * runs in the fork and uses the JDK alone.
 */
@NullMarked
package dev.tipjar.it.scenario;

import org.jspecify.annotations.NullMarked;
