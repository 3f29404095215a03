/** What an operator does: JMX, JFR, the commands and traces, against JVMs that the tests start. */
@NullMarked
package dev.tipjar.it.ops;

import org.jspecify.annotations.NullMarked;
