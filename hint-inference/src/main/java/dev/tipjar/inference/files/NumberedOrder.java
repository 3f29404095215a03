package dev.tipjar.inference.files;

import org.jspecify.annotations.Nullable;

/** Paths that differ in one number, which moves by a fixed step: part-007, part-008, and so on. */
final class NumberedOrder implements FileOrder {
  private static final int MAX_DIGITS = 18;

  private final String prefix;
  private final String suffix;
  private final int width;
  private final long step;
  private long number;

  private NumberedOrder(String prefix, String suffix, int width, long number, long step) {
    this.prefix = prefix;
    this.suffix = suffix;
    this.width = width;
    this.number = number;
    this.step = step;
  }

  /** Null unless the two paths differ in exactly one number. */
  static @Nullable NumberedOrder after(String previous, String path) {
    int start = 0;
    int shorter = Math.min(previous.length(), path.length());
    while (start < shorter && previous.charAt(start) == path.charAt(start)) {
      start++;
    }
    while (start > 0 && isDigit(path.charAt(start - 1))) {
      start--;
    }
    String before = digitsAt(previous, start);
    String now = digitsAt(path, start);
    String suffix = path.substring(start + now.length());
    if (before.isEmpty()
        || now.isEmpty()
        || Math.max(before.length(), now.length()) > MAX_DIGITS
        || !suffix.equals(previous.substring(start + before.length()))) {
      return null;
    }
    long number = Long.parseLong(now);
    long step = number - Long.parseLong(before);
    int width = now.charAt(0) == '0' || before.charAt(0) == '0' ? now.length() : 1;
    return step == 0
        ? null
        : new NumberedOrder(path.substring(0, start), suffix, width, number, step);
  }

  @Override
  public @Nullable String next(int room) {
    if (number >= 0) {
      number += step;
    }
    String digits = Long.toString(number);
    return number < 0
        ? null
        : prefix + "0".repeat(Math.max(0, width - digits.length())) + digits + suffix;
  }

  private static String digitsAt(String text, int start) {
    int end = start;
    while (end < text.length() && isDigit(text.charAt(end))) {
      end++;
    }
    return text.substring(start, end);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
