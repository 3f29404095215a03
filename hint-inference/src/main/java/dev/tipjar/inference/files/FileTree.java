package dev.tipjar.inference.files;

import java.util.List;

/** The file system as the predictor sees it. Paths are absolute. Any thread may call it. */
public interface FileTree {
  /** What a name stands for. */
  enum Kind {
    /** A file, or a link that may lead to one. */
    FILE,
    /** A directory. */
    DIRECTORY,
    /** Anything else, or nothing. */
    OTHER
  }

  /** Whether the application has listed a directory. It may say yes wrongly, and does not block. */
  boolean wasListed(String directory);

  /** The first names in a directory, in the system's order; none if it cannot be read. Blocks. */
  List<String> list(String directory, int limit);

  /** Looks a name up, which also leaves it in the kernel's caches. Blocks. */
  Kind lookUp(String path);
}
