/**
 * Lets a program tell the tipjar agent what it is about to read: with {@link dev.tipjar.Discloses}
 * where a method's arguments or fields already say so, and with {@link dev.tipjar.Hints} where the
 * reads must be computed.
 *
 * <p>Hints are advice. They change when bytes are fetched and never which bytes a read returns, and
 * without the agent they do nothing.
 *
 * <p>This package uses {@code java.base} alone, not even nullness annotations, so that it adds
 * nothing to an application's dependencies.
 */
package dev.tipjar;
