/**
 * The MBeans. Their attributes come from the table of options and from the counters of the {@code
 * stats} file, so neither is listed here. Loaded only once the platform MBean server exists. It
 * uses the engine and the options.
 */
@NullMarked
package dev.tipjar.agent.jmx;

import org.jspecify.annotations.NullMarked;
