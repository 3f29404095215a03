/**
 * Runs programs in forked JVMs, with and without the packaged agent. Start at {@link
 * dev.tipjar.it.harness.Fork}. It may use JUnit, AssertJ and Gson, and no class of the agent.
 */
@NullMarked
package dev.tipjar.it.harness;

import org.jspecify.annotations.NullMarked;
