/** The {@code profile} option. Uses the engine and the profiles of hint-inference. */
@NullMarked
package dev.tipjar.agent.profile;

import org.jspecify.annotations.NullMarked;
