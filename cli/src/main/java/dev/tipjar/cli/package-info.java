/**
 * The commands of {@code java -jar tipjar.jar}, and what they share. Each group of commands has a
 * package below this one. None uses the agent's classes: the agent hands over its {@link
 * dev.tipjar.cli.common.Product}, and a running agent is reached over JMX.
 */
@NullMarked
package dev.tipjar.cli;

import org.jspecify.annotations.NullMarked;
