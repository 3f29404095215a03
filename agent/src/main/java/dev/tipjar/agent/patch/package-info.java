/**
 * Rewrites JDK classes so that they call the bridge. {@link dev.tipjar.agent.patch.HookTable} lists
 * every place. This runs before {@code main} and during class loading, so it uses only ASM and the
 * bridge, and no lambdas.
 */
@NullMarked
package dev.tipjar.agent.patch;

import org.jspecify.annotations.NullMarked;
