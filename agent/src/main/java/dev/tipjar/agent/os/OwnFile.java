package dev.tipjar.agent.os;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.InputStream;

/**
 * A {@code File} for the agent's use on an application's thread. While a test mocks the
 * construction of {@code File} or {@code FileInputStream}, that thread gets a mock for each, but
 * not for a subclass.
 */
public final class OwnFile extends File {
  /** Names a path. */
  public OwnFile(String path) {
    super(path);
  }

  /** A stream, unlike a channel, is not closed by an interrupt of the calling thread. */
  InputStream open() throws FileNotFoundException {
    return new FileInputStream(this) {};
  }
}
