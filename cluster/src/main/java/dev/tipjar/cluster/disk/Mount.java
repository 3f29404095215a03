package dev.tipjar.cluster.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** How far a node can believe what one of its mounts shows. */
enum Mount {
  /** Every change goes through this kernel, so its pages and attributes are the truth. */
  LOCAL,
  /** An open asks the server for attributes, but the kernel may keep older pages. */
  CHECKS_AT_OPEN,
  /** Attributes may be minutes old, as with FUSE clients, or nothing is known. */
  UNCHECKED;

  private static final Set<String> LOCAL_WITHOUT_DEVICE =
      Set.of("tmpfs", "ramfs", "overlay", "zfs");
  private static final Set<String> CHECKING =
      Set.of("nfs", "nfs4", "cifs", "smb3", "ceph", "lustre");
  private static final Set<String> LOOSE_OPTIONS =
      Set.of("nocto", "cache=loose", "cache=ro", "cache=singleclient");
  private static final String ID_FIELD = "mnt_id:";

  /** Briefly, since the id of a mount is used again after an unmount. */
  private static final Cache<String, Mount> BY_ID =
      Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(1)).executor(Runnable::run).build();

  /** The mount of an open descriptor. */
  static Mount of(int descriptor) throws IOException {
    for (String line : Files.readAllLines(Path.of("/proc/self/fdinfo/" + descriptor))) {
      if (line.startsWith(ID_FIELD)) {
        String id = line.substring(ID_FIELD.length()).strip();
        Mount mount = BY_ID.getIfPresent(id);
        if (mount == null) {
          mount = in(Files.readAllLines(Path.of("/proc/self/mountinfo"), ISO_8859_1), id);
          BY_ID.put(id, mount);
        }
        return mount;
      }
    }
    return UNCHECKED;
  }

  /** Judges one of the lines of {@code mountinfo}, which end with "- TYPE SOURCE OPTIONS". */
  static Mount in(List<String> table, String id) {
    for (String line : table) {
      String[] halves = line.split(" - ", 2);
      String[] fields = halves[halves.length - 1].split(" ", -1);
      if (line.startsWith(id + " ") && halves.length == 2 && fields.length >= 3) {
        return judge(fields[0], fields[1], List.of(fields[2].split(",", -1)));
      }
    }
    return UNCHECKED;
  }

  private static Mount judge(String type, String source, List<String> options) {
    if (CHECKING.contains(type)) {
      return options.stream().anyMatch(LOOSE_OPTIONS::contains) ? UNCHECKED : CHECKS_AT_OPEN;
    }
    boolean onDevice = source.startsWith("/dev/") && !type.startsWith("fuse");
    return onDevice || LOCAL_WITHOUT_DEVICE.contains(type) ? LOCAL : UNCHECKED;
  }
}
