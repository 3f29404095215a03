/**
 * Starts the agent and holds what all of its parts share: the log, its threads and the switch that
 * turns it off. Start at {@link dev.tipjar.agent.Agent}. It may use every part of the agent, and
 * the commands.
 */
@NullMarked
package dev.tipjar.agent;

import org.jspecify.annotations.NullMarked;
