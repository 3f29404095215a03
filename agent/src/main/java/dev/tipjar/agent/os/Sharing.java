package dev.tipjar.agent.os;

import java.util.List;
import java.util.Set;

/** Who else can change the files of a mount, and what it promises a reader about those changes. */
public enum Sharing {
  /** Its files only look regular, as in /proc, and a read may have effects. */
  NOT_STORAGE,

  /** A type that is not listed here. If it holds data at all, it is treated as {@link #LOCAL}. */
  UNKNOWN,

  /** Every change goes through this kernel, so a read sees it at once. */
  LOCAL,

  /** It has a server, and yet promises that a read sees the changes of other hosts. */
  COHERENT,

  /** Changes show by the next open, which asks the server for the file's attributes. */
  CHECKED_AT_OPEN,

  /** Changes show by the next open at best, and the attributes may go on hiding them. */
  UNCHECKED;

  private static final Set<String> KERNEL_INTERFACES =
      names(
          "autofs binfmt_misc bpf cgroup cgroup2 configfs debugfs devpts devtmpfs efivarfs"
              + " fuse.lxcfs fusectl hugetlbfs mqueue nfsd nsfs proc pstore rpc_pipefs securityfs"
              + " selinuxfs sysfs tracefs");

  private static final Set<String> LOCAL_TYPES =
      names(
          "bcachefs btrfs ecryptfs erofs exfat ext2 ext3 ext4 f2fs fuse.bindfs fuse.encfs"
              + " fuse.fuse-overlayfs fuse.gocryptfs fuse.mergerfs fuse.unionfs fuseblk iso9660"
              + " jfs ntfs3 overlay squashfs tmpfs udf vfat xfs zfs");

  private static final Set<String> COHERENT_TYPES =
      names("afs beegfs ceph gfs2 gpfs lustre ocfs2 panfs vboxsf wekafs");

  /**
   * Classifies a line of the mount table.
   *
   * @param source what is mounted
   * @param options those of the file system, with the defaults that the kernel prints
   */
  static Sharing of(String type, String source, List<String> options) {
    if (KERNEL_INTERFACES.contains(type)) {
      return NOT_STORAGE;
    } else if (LOCAL_TYPES.contains(type)) {
      return LOCAL;
    } else if (COHERENT_TYPES.contains(type)) {
      return COHERENT;
    } else if (type.equals("fuse") || type.startsWith("fuse.")) {
      return isLocalPath(source) ? LOCAL : UNCHECKED;
    }
    return switch (type) {
      case "nfs", "nfs4" -> ofNfs(options);
      case "cifs", "smb3", "smbfs" -> ofSmb(options);
      case "9p", "virtiofs" -> UNCHECKED;
      default -> UNKNOWN;
    };
  }

  /** The kernel prints {@code actimeo=0} as four time-outs of zero. */
  private static Sharing ofNfs(List<String> options) {
    if (options.contains("noac") || options.contains("acregmax=0")) {
      return COHERENT;
    }
    return options.contains("nocto") ? UNCHECKED : CHECKED_AT_OPEN;
  }

  /** The default, {@code cache=strict}, and {@code cache=none} both promise fresh reads. */
  private static Sharing ofSmb(List<String> options) {
    boolean trustsItsCache =
        options.contains("cache=loose")
            || options.contains("cache=ro")
            || options.contains("cache=singleclient");
    return trustsItsCache && !options.contains("actimeo=0") ? UNCHECKED : COHERENT;
  }

  /** A FUSE server that stands in front of a local directory or disk gives that as its source. */
  private static boolean isLocalPath(String source) {
    return source.startsWith("/") && !source.startsWith("//") && !source.equals("/dev/fuse");
  }

  private static Set<String> names(String words) {
    return Set.copyOf(KernelFiles.split(words, " "));
  }
}
