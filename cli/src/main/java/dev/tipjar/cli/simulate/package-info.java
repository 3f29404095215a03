/** The {@code simulate} command and its output. Uses the two packages below it. */
@NullMarked
package dev.tipjar.cli.simulate;

import org.jspecify.annotations.NullMarked;
