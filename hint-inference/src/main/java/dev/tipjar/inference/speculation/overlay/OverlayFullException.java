package dev.tipjar.inference.speculation.overlay;

/** Ends an attempt whose overlay has used up its memory. */
public final class OverlayFullException extends RuntimeException {
  OverlayFullException() {
    super("the overlay is full", null, false, false);
  }
}
