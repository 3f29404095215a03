package dev.tipjar.agent.intercept;

import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Gives the paths that reach the hooks one spelling, without touching the file system. */
public final class Paths {
  private static final String WORKING_DIRECTORY = new File("").getAbsolutePath();

  private Paths() {}

  /**
   * The absolute form of a {@code String}, {@code File}, {@code Path} or name in bytes, with no
   * {@code .} and no doubled slash. Null for a subclass of {@code File}, whose methods are the
   * application's code and must not be run.
   */
  public static @Nullable String absolute(Object path) {
    String text;
    if (path instanceof byte[] name) {
      text = new String(name, Charset.defaultCharset());
    } else if (path instanceof String || path instanceof Path || path.getClass() == File.class) {
      text = path.toString();
    } else {
      return null;
    }
    text = text.startsWith("/") ? text : WORKING_DIRECTORY + "/" + text;
    while (text.contains("/./") || text.contains("//")) {
      text = text.replace("/./", "/").replace("//", "/");
    }
    int end = text.length() - (text.endsWith("/.") ? 2 : text.endsWith("/") ? 1 : 0);
    return text.substring(0, Math.max(1, end));
  }
}
