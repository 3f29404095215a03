package dev.tipjar.cli.simulate.input;

import java.io.IOException;

/** A trace cannot be understood. The message gives the cause, and the line if there is one. */
final class BadTraceException extends IOException {
  BadTraceException(String message) {
    super(message);
  }
}
