/**
 * The agent beside other agents, under each way to launch a JVM, and on virtual threads. The
 * programs here use only the JDK and the tool that they exercise.
 */
@NullMarked
package dev.tipjar.it.coexist;

import org.jspecify.annotations.NullMarked;
