package dev.tipjar.agent.options;

import java.io.File;
import java.nio.file.InvalidPathException;
import java.util.Locale;

/** Parses plain values. Each method throws {@link IllegalArgumentException} with the reason. */
public final class Values {
  private static final long LARGEST_SIZE = 1L << 40;

  private Values() {}

  /** A number of bytes, with k, m or g for powers of 1024. "256MB" and "256MiB" are taken too. */
  public static long size(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    int digits = 0;
    while (digits < lower.length() && lower.charAt(digits) >= '0' && lower.charAt(digits) <= '9') {
      digits++;
    }
    String unit = lower.substring(digits).trim();
    int power = unit.isEmpty() ? 0 : "kmg".indexOf(unit.charAt(0)) + 1;
    String rest = unit.substring(Math.min(1, power));
    if (digits == 0 || !(rest.isEmpty() || rest.equals("b") || (power > 0 && rest.equals("ib")))) {
      throw new IllegalArgumentException("a size is a whole number with k, m or g, such as 256m");
    }
    if (digits > 13 || Long.parseLong(lower.substring(0, digits)) > LARGEST_SIZE >> (10 * power)) {
      throw new IllegalArgumentException("it must be at most 1024g");
    }
    return Long.parseLong(lower.substring(0, digits)) << (10 * power);
  }

  /** A whole number that is not negative. */
  public static int count(String text) {
    int count;
    try {
      count = Integer.parseInt(text);
    } catch (NumberFormatException e) {
      count = -1;
    }
    if (count < 0) {
      throw new IllegalArgumentException("it must be a whole number, 0 or more");
    }
    return count;
  }

  /** An absolute file name, with the process id for {@code %p}. */
  public static File file(String text) {
    String name =
        text.contains("%p")
            ? text.replace("%p", Long.toString(ProcessHandle.current().pid()))
            : text;
    File file = new File(name).getAbsoluteFile();
    try {
      // A stream would open such a name with question marks in it.
      return file.toPath().toFile();
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException("this locale cannot spell the name: " + e.getReason(), e);
    }
  }
}
