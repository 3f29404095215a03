/**
 * Connects speculative pre-execution to the agent: its files are the engine's, its hints go to the
 * cache and its class files come from the JVM. Uses the cache, the agent's files and {@code
 * dev.tipjar.inference.speculation}.
 */
@NullMarked
package dev.tipjar.agent.speculation;

import org.jspecify.annotations.NullMarked;
