package dev.tipjar.agent.os;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The mounts of this process at one moment. */
public final class MountTable {
  private final List<Mount> mounts = new ArrayList<>();

  /**
   * One mount.
   *
   * @param id its number among the mounts
   * @param number its device as "major:minor"
   * @param point where it is mounted
   * @param type its file system type
   * @param sharing what its type and options promise
   * @param readOnly whether it was mounted so
   * @param keepsNames false if its options send each step of every path to the server
   * @param keepsPages false if its options send every read to the server
   */
  public record Mount(
      long id,
      String number,
      String point,
      String type,
      Sharing sharing,
      boolean readOnly,
      boolean keepsNames,
      boolean keepsPages) {
    /** Whether it promises no more than that an open sees what was written before a close. */
    public boolean isCloseToOpen() {
      return sharing == Sharing.CHECKED_AT_OPEN || sharing == Sharing.UNCHECKED;
    }

    /** Whether a value of the {@code consistency} option lets the JVM's cache answer for it. */
    public boolean isAnswerable(String consistency) {
      return consistency.equals("open")
          ? isStorage()
          : consistency.equals("auto") && isCloseToOpen();
    }

    /** Whether its type shows that its regular files are stored data. */
    public boolean isStorage() {
      return sharing != Sharing.NOT_STORAGE && sharing != Sharing.UNKNOWN;
    }

    /** Whether a program serves it through the FUSE protocol. */
    public boolean isFuse() {
      return type.startsWith("fuse") || type.equals("virtiofs");
    }

    /** Whether another host or program serves it, and so may be slow or hang. */
    public boolean hasServer() {
      return isCloseToOpen() || sharing == Sharing.COHERENT || isFuse();
    }

    /** Whether it has a server that could hang, and is surely not the volume of another mount. */
    public boolean isRemoteFrom(Mount other) {
      return hasServer() && !number.equals(other.number);
    }
  }

  private MountTable(String mountinfo) {
    for (String line : KernelFiles.split(mountinfo, "\n")) {
      List<String> fields = KernelFiles.split(line, " ");
      int separator = fields.indexOf("-");
      if (separator >= 6 && separator + 1 < fields.size()) {
        long id = KernelFiles.number(fields.get(0), 10);
        String type = fields.get(separator + 1);
        // An empty source leaves no field, so the options are found from the end.
        String source = separator + 3 < fields.size() ? fields.get(separator + 2) : "";
        List<String> options = KernelFiles.split(fields.get(fields.size() - 1), ",");
        Sharing sharing = Sharing.of(type, source, options);
        mounts.add(
            new Mount(
                id,
                fields.get(2),
                unescape(fields.get(4)),
                type,
                sharing,
                options.contains("ro"),
                keepsNames(options),
                !options.contains("cache=none")));
      }
    }
  }

  /** NFS shows {@code noac} and {@code actimeo=0} as time-outs of zero. SMB shows the latter. */
  private static boolean keepsNames(List<String> options) {
    return !options.contains("acdirmax=0")
        && !options.contains("lookupcache=none")
        && !options.contains("actimeo=0");
  }

  /** Reads the table. */
  public static MountTable read() throws IOException {
    return parse(KernelFiles.read("/proc/self/mountinfo"));
  }

  /** The table that a text of the form of {@code mountinfo} describes. */
  public static MountTable parse(String mountinfo) {
    return new MountTable(mountinfo);
  }

  /** The mount with a given id. */
  public @Nullable Mount byId(long id) {
    for (Mount mount : mounts) {
      if (mount.id() == id && id >= 0) {
        return mount;
      }
    }
    return null;
  }

  /** Whether a mount of an earlier table is still there. */
  public boolean holds(Mount earlier) {
    for (Mount mount : mounts) {
      if (mount.number().equals(earlier.number())
          && mount.point().equals(earlier.point())
          && mount.type().equals(earlier.type())
          && mount.sharing() == earlier.sharing()) {
        return true;
      }
    }
    return false;
  }

  /** The mount with a given st_dev. Subvolumes and overlays have numbers that no mount shows. */
  public @Nullable Mount byDevice(long device) {
    long major = (device >> 8 & 0xFFF) | (device >> 32 & ~0xFFFL);
    long minor = (device & 0xFF) | (device >> 12 & 0xFFFFFF00L);
    String number = major + ":" + minor;
    for (Mount mount : mounts) {
      if (mount.number().equals(number)) {
        return mount;
      }
    }
    return null;
  }

  /** The mount that holds a real path: the deepest, and of those the latest. */
  public @Nullable Mount byPath(String path) {
    Mount best = null;
    for (Mount mount : mounts) {
      String point = mount.point();
      boolean holds = point.equals("/") || path.equals(point) || path.startsWith(point + "/");
      if (holds && (best == null || point.length() >= best.point().length())) {
        best = mount;
      }
    }
    return best;
  }

  private static String unescape(String field) {
    return field
        .replace("\\040", " ")
        .replace("\\011", "\t")
        .replace("\\012", "\n")
        .replace("\\134", "\\");
  }
}
