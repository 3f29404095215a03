/**
 * What the hooks do before and without the engine: track descriptors, time reads, keep positions
 * exact, and contain every failure. It loads before {@code main}, so it knows the engine only by
 * interface, and uses no lambdas.
 */
@NullMarked
package dev.tipjar.agent.intercept;

import org.jspecify.annotations.NullMarked;
