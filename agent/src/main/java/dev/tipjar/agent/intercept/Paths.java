package dev.tipjar.agent.intercept;

import dev.tipjar.agent.os.OwnFile;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Path;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** Gives the paths that reach the hooks one spelling, without touching the file system. */
public final class Paths {
  private static final String WORKING_DIRECTORY = new OwnFile("").getAbsolutePath();
  private static final long FILE_PATH = Unsafe.getUnsafe().objectFieldOffset(File.class, "path");

  private Paths() {}

  /**
   * The absolute form of a {@code String}, {@code File}, {@code Path} or name in bytes, with no
   * {@code .} and no doubled slash. Null if there is none. No method of a {@code File} is run,
   * since that of a subclass or a mock is the application's code.
   */
  public static @Nullable String absolute(Object path) {
    String text;
    if (path instanceof byte[] name) {
      text = new String(name, Charset.defaultCharset());
    } else if (path instanceof String || path instanceof Path) {
      text = path.toString();
    } else if (path instanceof File
        && Unsafe.getUnsafe().getReference(path, FILE_PATH) instanceof String name) {
      text = name;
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
