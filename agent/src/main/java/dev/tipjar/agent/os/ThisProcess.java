package dev.tipjar.agent.os;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What /proc says of this process, which includes all that its native code has done. */
public final class ThisProcess {
  private static final int ACCESS_MODE = 3;
  private static final int WRITE_ONLY = 1;

  /** O_DIRECT and O_DIRECTORY, which have each other's values on x86 and ARM. */
  private static final int DIRECT_OR_DIRECTORY = 0x4000 | 0x10000;

  private ThisProcess() {}

  /** The numbers of its open descriptors. */
  public static List<Integer> descriptors() throws IOException {
    String[] names = new File("/proc/self/fd").list();
    if (names == null) {
      throw new IOException("the open descriptors cannot be listed");
    }
    List<Integer> numbers = new ArrayList<>(names.length);
    for (String name : names) {
      numbers.add(Integer.valueOf(name));
    }
    return numbers;
  }

  /** Whether a descriptor is open for writing. */
  public static boolean isWritable(int number) {
    return (flags(number) & ACCESS_MODE) != 0;
  }

  /** Whether a descriptor can be read, and goes through the page cache. */
  public static boolean isReadThroughPages(int number) {
    long flags = flags(number);
    return (flags & ACCESS_MODE) != WRITE_ONLY && (flags & DIRECT_OR_DIRECTORY) == 0;
  }

  private static long flags(int number) {
    List<String> words =
        KernelFiles.split(KernelFiles.readOrEmpty("/proc/self/fdinfo/" + number), " \t\n");
    int flags = words.indexOf("flags:");
    return flags < 0 ? 0 : Long.parseLong(words.get(flags + 1), 8);
  }

  /** The inodes that it holds POSIX locks on. Devices are left out: their numbers can differ. */
  public static Set<Long> lockedInodes() throws IOException {
    String pid = KernelFiles.split(KernelFiles.read("/proc/self/stat"), " ").get(0);
    return lockedInodes(KernelFiles.read("/proc/locks"), pid);
  }

  static Set<Long> lockedInodes(String locks, String pid) {
    Set<Long> inodes = new HashSet<>();
    for (String line : KernelFiles.split(locks, "\n")) {
      // As in "1: POSIX ADVISORY WRITE 723 08:01:16845 0 EOF", with "->" first for a waiter.
      List<String> fields = KernelFiles.split(line, " ");
      int kind = fields.indexOf("POSIX");
      if (kind >= 0 && kind + 4 < fields.size() && fields.get(kind + 3).equals(pid)) {
        String file = fields.get(kind + 4);
        inodes.add(KernelFiles.number(file.substring(file.lastIndexOf(':') + 1)));
      }
    }
    return inodes;
  }

  /** The inodes that it has mapped shared and writable. */
  public static Set<Long> inodesMappedForWriting() throws IOException {
    Set<Long> inodes = new HashSet<>();
    String maps = KernelFiles.read("/proc/self/maps");
    for (int at = maps.indexOf(" rw-s "); at >= 0; at = maps.indexOf(" rw-s ", at + 1)) {
      int end = maps.indexOf('\n', at);
      List<String> fields =
          KernelFiles.split(maps.substring(at, end < 0 ? maps.length() : end), " ");
      inodes.add(fields.size() > 3 ? KernelFiles.number(fields.get(3)) : -1);
    }
    return inodes;
  }

  /** The words of its command line. */
  public static List<String> commandLine() {
    return KernelFiles.split(KernelFiles.readOrEmpty("/proc/self/cmdline"), "\0");
  }

  /** How many descriptors it may have open. */
  public static long descriptorLimit() {
    String limits = KernelFiles.readOrEmpty("/proc/self/limits");
    int at = limits.indexOf("Max open files");
    long limit =
        at < 0 ? -1 : KernelFiles.number(KernelFiles.split(limits.substring(at), " ").get(3));
    return limit < 0 ? 1024 : limit;
  }

  /** The memory limit of its container, or {@link Long#MAX_VALUE}. */
  public static long memoryLimitBytes() {
    long lowest = Long.MAX_VALUE;
    for (String line : KernelFiles.split(KernelFiles.readOrEmpty("/proc/self/cgroup"), "\n")) {
      boolean unified = line.startsWith("0::");
      if (unified || line.contains(":memory:")) {
        String root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
        String file = unified ? "/memory.max" : "/memory.limit_in_bytes";
        String group = line.substring(line.indexOf(':', line.indexOf(':') + 1) + 1) + "/";
        for (int end = group.lastIndexOf('/'); end >= 0; end = group.lastIndexOf('/', end - 1)) {
          long limit = KernelFiles.readNumber(root + group.substring(0, end) + file);
          lowest = limit > 0 ? Math.min(lowest, limit) : lowest;
        }
      }
    }
    return lowest;
  }
}
