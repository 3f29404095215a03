package dev.tipjar.inference.files;

import org.jspecify.annotations.Nullable;

/** One idea of which paths come after the one that it was started from. */
interface FileOrder {
  /**
   * The next path, or null at the end. May block.
   *
   * @param room how many names, that one included, may be looked up now
   */
  @Nullable String next(int room);

  /** Whether finding a path has already looked it up. */
  default boolean looksUp() {
    return false;
  }
}
