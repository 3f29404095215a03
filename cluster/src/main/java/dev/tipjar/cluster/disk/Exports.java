package dev.tipjar.cluster.disk;

import dev.tipjar.wire.Message.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;

/**
 * The only way from a request to a file. A path is checked twice: by name, so that nothing outside
 * an export is even opened, and again through the open descriptor, in case a link changed between.
 * What lies outside is refused in the same words as what does not exist.
 */
public final class Exports {
  private final Map<String, Path> roots;

  /** Serves the regular files under these real paths, by the name of each export. */
  public Exports(Map<String, Path> roots) {
    this.roots = Map.copyOf(roots);
  }

  ExportedFile open(String export, String path) throws Refusal {
    Path root = roots.get(export);
    if (root == null) {
      throw new Refusal(Reason.NOT_HELD, "this node has no export of that name");
    }
    Path given = root.resolve(relative(path));
    try {
      Path real = given.toRealPath();
      if (real.startsWith(root) && Files.isRegularFile(real, LinkOption.NOFOLLOW_LINKS)) {
        ExportedFile file = ExportedFile.open(export, path, real);
        if (file.isAt(real)) {
          return file;
        }
        file.close();
      }
    } catch (IOException e) {
      throw notServed();
    }
    throw notServed();
  }

  private static Path relative(String path) throws Refusal {
    try {
      Path relative = Path.of(path);
      boolean plain = !relative.isAbsolute();
      for (Path name : relative) {
        plain &= !name.toString().equals("..");
      }
      if (plain) {
        return relative;
      }
    } catch (InvalidPathException e) {
      throw new Refusal(Reason.BAD_REQUEST, "that is not a path: " + e.getReason());
    }
    throw new Refusal(Reason.BAD_REQUEST, "a path must be relative to its export, with no ..");
  }

  private static Refusal notServed() {
    return new Refusal(Reason.NOT_HELD, "the export has no readable regular file at that path");
  }
}
