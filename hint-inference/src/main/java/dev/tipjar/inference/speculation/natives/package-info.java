/**
 * Models of the JDK's natives, and of a few of its methods that are slow or pointless to interpret.
 * A native without a model does nothing and returns an unknown value. No class outside the JDK is
 * named here. Uses {@code host}, {@code decode}, {@code overlay} and {@code interpreter}.
 */
@NullMarked
package dev.tipjar.inference.speculation.natives;

import org.jspecify.annotations.NullMarked;
