/**
 * Real programs on a slow mount, with default options. The drivers here use only the JDK and the
 * library that they drive.
 */
@NullMarked
package dev.tipjar.it.real;

import org.jspecify.annotations.NullMarked;
