package dev.tipjar.agent.speculation;

import dev.tipjar.agent.files.FileState;
import java.io.FileDescriptor;
import org.jspecify.annotations.Nullable;

/** The application's files, as far as the options and the contract let speculation see them. */
public interface ProgramFiles {
  /** The file behind a descriptor, whose reads then go through the cache; or null. May block. */
  @Nullable FileState fileOf(FileDescriptor fd);

  /** Where a descriptor's next read will start, or -1. May block. */
  long positionOf(FileDescriptor fd);

  /** Whether one more name may be foreseen without outrunning the application. If so it counts. */
  boolean isWithinPace(String path);

  /**
   * The file at an absolute path that the application is expected to open. Null says nothing about
   * the file: it may only be one that the agent must leave alone for now. Blocks.
   */
  @Nullable FileState foresee(String path);
}
