package dev.tipjar.cli.trace;

import java.io.IOException;

/** The bytes are not a trace that this version can read. The message says why. */
public final class TraceFormatException extends IOException {
  TraceFormatException(String reason) {
    super(reason);
  }
}
