package dev.tipjar.it.soak;

/**
 * How one version of a file came about. Each rewrites every byte.
 *
 * @param own whether the JVM that reads has made it
 */
record Change(Kind kind, boolean own, int sizeBytes) {

  enum Kind {
    /** In place, at the same size. */
    OVERWRITE,
    /** Cut short, then written in place at a new size. */
    TRUNCATE,
    /** Written under another name, and renamed over the old. */
    REPLACE,
    /** Deleted, then created and written. */
    RECREATE;

    /** Whether handles that are already open keep the version before. */
    boolean makesNewFile() {
      return this == REPLACE || this == RECREATE;
    }

    /** Whether the file is too short while the change lasts. */
    boolean shortens() {
      return this == TRUNCATE || this == RECREATE;
    }
  }
}
