/**
 * Starts the agent, joins its parts and holds the switch that turns it off. Start at {@link
 * dev.tipjar.agent.Agent}. It may use every part of the agent and the commands, and none of them
 * uses it.
 */
@NullMarked
package dev.tipjar.agent;

import org.jspecify.annotations.NullMarked;
