package dev.tipjar.agent.os;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Parses the files of /proc. Sandboxes imitate those loosely, so no text makes it throw. */
final class ProcFormats {
  private ProcFormats() {}

  /** A number in {@code fdinfo}, such as that after "flags:", or -1. */
  static long field(String fdinfo, String name, int radix) {
    List<String> words = KernelFiles.split(fdinfo, " \t\n");
    int value = words.indexOf(name) + 1;
    return value == 0 || value == words.size() ? -1 : KernelFiles.number(words.get(value), radix);
  }

  /** The soft limit of a row of {@code limits}, or -1 if there is none. */
  static long softLimit(String limits, String row) {
    int at = limits.indexOf(row);
    List<String> words = KernelFiles.split(at < 0 ? "" : limits.substring(at + row.length()), " ");
    return words.isEmpty() ? -1 : Math.max(-1, KernelFiles.number(words.get(0), 10));
  }

  /** The inodes in {@code locks} on which a process holds or awaits a POSIX lock. */
  static Set<Long> lockedInodes(String locks, String pid) {
    Set<Long> inodes = new HashSet<>();
    for (String line : KernelFiles.split(locks, "\n")) {
      // As in "1: POSIX ADVISORY WRITE 723 08:01:16845 0 EOF", with "->" first for a waiter.
      List<String> fields = KernelFiles.split(line, " ");
      int kind = fields.indexOf("POSIX");
      if (kind >= 0 && kind + 4 < fields.size() && fields.get(kind + 3).equals(pid)) {
        String file = fields.get(kind + 4);
        inodes.add(KernelFiles.number(file.substring(file.lastIndexOf(':') + 1), 10));
      }
    }
    return inodes;
  }

  /** The inodes in {@code maps} that are mapped shared and writable. */
  static Set<Long> inodesMappedForWriting(String maps) {
    Set<Long> inodes = new HashSet<>();
    for (int at = maps.indexOf(" rw-s "); at >= 0; at = maps.indexOf(" rw-s ", at + 1)) {
      int end = maps.indexOf('\n', at);
      List<String> fields =
          KernelFiles.split(maps.substring(at, end < 0 ? maps.length() : end), " ");
      inodes.add(fields.size() > 3 ? KernelFiles.number(fields.get(3), 10) : -1);
    }
    return inodes;
  }

  /**
   * The files that may limit a resource, for each group in {@code cgroup} and those above it.
   *
   * @param first the file's name in version 1 of cgroups
   * @param second its name in version 2
   */
  static List<String> limitFiles(String cgroup, String controller, String first, String second) {
    List<String> files = new ArrayList<>();
    for (String line : KernelFiles.split(cgroup, "\n")) {
      boolean unified = line.startsWith("0::");
      if (unified || line.contains(":" + controller + ":")) {
        String root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/" + controller;
        String group = line.substring(line.indexOf(':', line.indexOf(':') + 1) + 1) + "/";
        for (int end = group.lastIndexOf('/'); end >= 0; end = group.lastIndexOf('/', end - 1)) {
          files.add(root + group.substring(0, end) + "/" + (unified ? second : first));
        }
      }
    }
    return files;
  }
}
