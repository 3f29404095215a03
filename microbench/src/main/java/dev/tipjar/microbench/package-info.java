/**
 * What the hooks add to one call on a warm file, measured with JMH. It uses the agent only as a jar
 * on the command line of the JVMs that it forks.
 */
@NullMarked
package dev.tipjar.microbench;

import org.jspecify.annotations.NullMarked;
