package dev.tipjar.agent.files;

import dev.tipjar.agent.os.Stat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The calls that reach a file system by name. Each leaves something in the kernel's caches, even
 * when it fails. Paths are absolute.
 */
interface Namespace {
  /** Whether the options and the mount allow a path to be touched at all. Does no I/O. */
  boolean isInScope(String path);

  /** Whether the mount table shows that a directory exists. Does no I/O. */
  boolean isMountPoint(String path);

  /** The attributes of a name, which is not followed if it is a link. Null on any error. */
  @Nullable Stat lookUp(String path);

  /** The absolute path that a link holds. Null on any error. */
  @Nullable String targetOf(String link);

  /** The first names in a directory, in the system's order; none if it cannot be read. */
  List<String> list(String directory, int limit);
}
