package dev.tipjar.it.harness;

import java.io.InterruptedIOException;

/** For forked programs that start processes of their own. */
public final class Children {

  /** The agent opens nothing ahead for a second after a child has started. */
  private static final long PAUSE_MILLIS = 1_050;

  private Children() {}

  /** Waits until files may be opened ahead again, lest what follows test nothing. */
  public static void outwaitPause() throws InterruptedIOException {
    try {
      Thread.sleep(PAUSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted after starting a child");
    }
  }
}
