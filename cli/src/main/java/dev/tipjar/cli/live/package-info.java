/**
 * The commands for a running JVM: {@code attach}, {@code status} and {@code set}. They use the
 * JDK's attach API, and know the agent only through its MBeans.
 */
@NullMarked
package dev.tipjar.cli.live;

import org.jspecify.annotations.NullMarked;
