/**
 * The timed soak. {@link dev.tipjar.it.soak.Soak} is the program under the agent, and uses only the
 * JDK and the hint API.
 *
 * <p>Every byte tells which version of its file it belongs to ({@code Contents}). Writers in two
 * processes record each version in the {@code Ledger}, and a {@code Judge} works out from that
 * which versions the consistency contract allows a read to see.
 */
@NullMarked
package dev.tipjar.it.soak;

import org.jspecify.annotations.NullMarked;
