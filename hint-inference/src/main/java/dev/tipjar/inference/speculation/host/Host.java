package dev.tipjar.inference.speculation.host;

import java.io.FileDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * The surroundings of speculation. Only the speculating thread calls it, unless a method says
 * otherwise.
 */
public interface Host extends ClassSource {
  /** Returns the file behind a descriptor of the application, or null if it may not be read. */
  @Nullable HostFile file(FileDescriptor descriptor);

  /** Returns where the descriptor's next read starts, or -1 if that is not known. */
  long position(FileDescriptor descriptor);

  /**
   * Starts opening a file that the application has not opened yet. Does not wait for it. This is
   * the only way in which a name that speculation comes up with reaches the file system.
   */
  HostFile openAhead(String path);

  /**
   * Tells whether {@link #openAhead} has refused a name, since the batch began, only because the
   * application is too far behind. Going on would leave holes among the hints.
   */
  default boolean isTooFarAhead() {
    return false;
  }

  /** Returns a new, empty batch of hints. */
  HintBatch newBatch();

  /** Returns the most bytes that one batch should cover. */
  long horizonBytes();

  /**
   * Returns how much more of the heap may be used before the application is at risk. Negative if it
   * already is. Any thread may ask.
   */
  long spareHeapBytes();
}
