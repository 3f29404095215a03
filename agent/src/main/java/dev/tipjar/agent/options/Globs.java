package dev.tipjar.agent.options;

import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.PatternSyntaxException;

/**
 * A set of path globs. One that starts with a slash matches from the root, and any other from any
 * directory. One that matches a directory covers everything below it.
 */
public final class Globs {
  private static final String LINE_BREAKS = "\n\r\u0085\u2028\u2029";

  private final List<PathMatcher> matchers = new ArrayList<>();

  private Globs() {}

  /** Parses globs separated by semicolons. */
  public static Globs parse(String text) {
    Globs globs = new Globs();
    for (String part : text.split(";", -1)) {
      String glob = part.trim();
      glob = glob.endsWith("/") ? glob.substring(0, glob.length() - 1) : glob;
      glob = glob.startsWith("./") ? glob.substring(2) : glob;
      if (!part.isBlank()) {
        String whole = glob.startsWith("/") || glob.isEmpty() ? glob : "**/" + glob;
        globs.add(whole);
        globs.add(whole + "/**");
      }
    }
    return globs;
  }

  /** Whether there are none. */
  public boolean isEmpty() {
    return matchers.isEmpty();
  }

  /** Whether any matches an absolute path. */
  public boolean matches(String path) {
    if (matchers.isEmpty()) {
      return false;
    }
    Path name = matchable(path);
    for (PathMatcher matcher : matchers) {
      if (matcher.matches(name)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Puts {@code ?} for what would keep a name from matching even {@code **}: line breaks, and
   * letters that the locale cannot spell.
   */
  private static Path matchable(String path) {
    String oneLine = path;
    for (int i = 0; i < LINE_BREAKS.length(); i++) {
      oneLine = oneLine.replace(LINE_BREAKS.charAt(i), '?');
    }
    try {
      return Path.of(oneLine);
    } catch (InvalidPathException e) {
      return Path.of(oneLine.replaceAll("[^ -~]", "?"));
    }
  }

  private void add(String glob) {
    try {
      matchers.add(FileSystems.getDefault().getPathMatcher("glob:" + glob));
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException("it is no glob: " + e.getDescription(), e);
    }
  }
}
