package dev.tipjar.it.nfs;

import java.nio.file.Path;
import java.util.Locale;

/** The guest's mounts that programs read. {@code it-tests/nfs/mounts} gives their options. */
enum Mount {
  V3("other-nfs"),
  V4("other-nfs"),
  NOAC("other-nfs"),
  SMB_STRICT("other-smb"),
  SMB_LOOSE("other-smb"),
  SMB_NONE("other-smb"),
  PLAN9("other-nfs");

  /** What all of them show, on the server's own disk. */
  static final Path EXPORT = Path.of("/srv");

  private final String otherName;

  Mount(String otherName) {
    this.otherName = otherName;
  }

  String label() {
    return this == PLAN9 ? "9p-none" : name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Path point() {
    return Path.of("/mnt", label());
  }

  /** Where another host has the same files. */
  Path pointOnOtherHost() {
    return Path.of("/mnt", otherName);
  }

  /** Whether a read of an open file shows another host's change at once. */
  boolean promisesFreshReads() {
    return this == NOAC || this == SMB_STRICT || this == SMB_NONE;
  }
}
