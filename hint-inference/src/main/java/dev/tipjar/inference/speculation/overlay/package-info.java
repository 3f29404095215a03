/**
 * The heap as speculated code sees it: the real one, read but never written, under a private layer
 * that can be rolled back. Confined to the speculating thread. Uses {@code decode}.
 */
@NullMarked
package dev.tipjar.inference.speculation.overlay;

import org.jspecify.annotations.NullMarked;
