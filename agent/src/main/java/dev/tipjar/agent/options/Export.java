package dev.tipjar.agent.options;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where this machine sees one of the cluster's exports.
 *
 * @param directory an absolute path that ends in a slash
 */
public record Export(String name, String directory) {
  /** In characters. Four bytes for each still fit a message. */
  private static final int LONGEST_PATH = 2048;

  /** Parses {@code NAME:DIR[;NAME:DIR]}, or throws {@link IllegalArgumentException}. */
  public static List<Export> parse(String text) {
    List<Export> exports = new ArrayList<>();
    for (String item : text.split(";", -1)) {
      int colon = item.indexOf(':');
      if (colon < 1 || colon == item.length() - 1) {
        throw new IllegalArgumentException(
            "write NAME:DIR, with the name from the nodes' --export");
      }
      exports.add(of(item.substring(0, colon).trim(), Values.file(item.substring(colon + 1))));
    }
    return exports;
  }

  /** Adds each directory under its real path too, since a program may use either. Blocks. */
  public static List<Export> withRealPaths(List<Export> exports) {
    List<Export> all = new ArrayList<>(exports);
    for (Export export : exports) {
      try {
        all.add(of(export.name, new File(export.directory).getCanonicalFile()));
      } catch (IOException ignored) {
        // The name as given still serves.
      }
    }
    return all;
  }

  /** The path of a file within it, or null. A node checks that it names the same file there. */
  public @Nullable String relativize(String path) {
    String plain = normalize(path);
    return plain.startsWith(directory) && plain.length() - directory.length() <= LONGEST_PATH
        ? plain.substring(directory.length())
        : null;
  }

  private static Export of(String name, File directory) {
    String plain = normalize(directory.getPath());
    return new Export(name, plain + "/");
  }

  /** Removes {@code .}, {@code ..} and a last slash, by the text alone. */
  private static String normalize(String path) {
    StringBuilder plain = new StringBuilder();
    for (String name : path.split("/", -1)) {
      if (name.equals("..")) {
        plain.setLength(Math.max(0, plain.lastIndexOf("/")));
      } else if (!name.isEmpty() && !name.equals(".")) {
        plain.append('/').append(name);
      }
    }
    return plain.toString();
  }
}
