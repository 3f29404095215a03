package dev.tipjar.agent.os;

import java.io.IOException;
import java.util.ArrayList;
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
    String[] names = new OwnFile("/proc/self/fd").list();
    if (names == null) {
      throw new IOException("the open descriptors cannot be listed");
    }
    List<Integer> numbers = new ArrayList<>(names.length);
    for (String name : names) {
      numbers.add(Integer.valueOf(name));
    }
    return numbers;
  }

  /** Whether a descriptor is open for writing, or may be. */
  public static boolean isWritable(int number) {
    return (flags(number) & ACCESS_MODE) != 0;
  }

  /** Whether a descriptor can surely be read, and goes through the page cache. */
  public static boolean isReadThroughPages(int number) {
    long flags = flags(number);
    return (flags & ACCESS_MODE) != WRITE_ONLY && (flags & DIRECT_OR_DIRECTORY) == 0;
  }

  /** The id of the mount that a descriptor is on, or -1. It does not touch that mount. */
  public static long mountId(int number) {
    return ProcFormats.field(fdinfo(number), "mnt_id:", 10);
  }

  /** The inodes that it holds POSIX locks on. Devices are left out: their numbers can differ. */
  public static Set<Long> lockedInodes() throws IOException {
    String stat = KernelFiles.read("/proc/self/stat");
    String pid = stat.substring(0, Math.max(0, stat.indexOf(' ')));
    return ProcFormats.lockedInodes(KernelFiles.read("/proc/locks"), pid);
  }

  /** The inodes that it has mapped shared and writable. */
  public static Set<Long> inodesMappedForWriting() throws IOException {
    return ProcFormats.inodesMappedForWriting(KernelFiles.read("/proc/self/maps"));
  }

  /** The words of its command line. */
  public static List<String> commandLine() {
    return KernelFiles.split(KernelFiles.readOrEmpty("/proc/self/cmdline"), "\0");
  }

  /** How many descriptors it may have open. */
  public static long descriptorLimit() {
    long limit = softLimit("Max open files");
    return limit < 0 ? 1024 : limit;
  }

  /** How many more descriptors it can open now. */
  public static long spareDescriptors() {
    try {
      return descriptorLimit() - descriptors().size();
    } catch (IOException noneLeft) {
      return 0;
    }
  }

  /** The limit on the threads of its user or its container, or {@link Long#MAX_VALUE}. */
  public static long threadLimit() {
    long user = softLimit("Max processes");
    return Math.min(user < 0 ? Long.MAX_VALUE : user, groupLimit("pids", "pids.max", "pids.max"));
  }

  /** The memory limit of its container, or {@link Long#MAX_VALUE}. */
  public static long memoryLimitBytes() {
    return groupLimit("memory", "memory.limit_in_bytes", "memory.max");
  }

  /** Every bit is set if they cannot be read. */
  private static long flags(int number) {
    return ProcFormats.field(fdinfo(number), "flags:", 8);
  }

  private static String fdinfo(int number) {
    return KernelFiles.readOrEmpty("/proc/self/fdinfo/" + number);
  }

  private static long softLimit(String row) {
    return ProcFormats.softLimit(KernelFiles.readOrEmpty("/proc/self/limits"), row);
  }

  private static long groupLimit(String controller, String first, String second) {
    long lowest = Long.MAX_VALUE;
    String groups = KernelFiles.readOrEmpty("/proc/self/cgroup");
    for (String file : ProcFormats.limitFiles(groups, controller, first, second)) {
      long limit = KernelFiles.readNumber(file);
      lowest = limit > 0 ? Math.min(lowest, limit) : lowest;
    }
    return lowest;
  }
}
