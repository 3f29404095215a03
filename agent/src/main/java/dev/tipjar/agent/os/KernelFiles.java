package dev.tipjar.agent.os;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;

/** Reads the small text files of /proc and /sys. */
final class KernelFiles {
  private KernelFiles() {}

  static String read(String path) throws IOException {
    try (InputStream in = new OwnFile(path).open()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** The file's text, or nothing if it cannot be read. */
  static String readOrEmpty(String path) {
    try {
      return read(path);
    } catch (IOException e) {
      return "";
    }
  }

  /** The number that a file holds, or -1. */
  static long readNumber(String path) {
    return number(readOrEmpty(path).trim(), 10);
  }

  /** An unsigned number, or -1 for anything else. */
  static long number(String text, int radix) {
    try {
      return Long.parseUnsignedLong(text, radix);
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  /** The pieces between any of the separators, without empty ones. */
  static List<String> split(String text, String separators) {
    List<String> pieces = new ArrayList<>();
    for (StringTokenizer tokens = new StringTokenizer(text, separators); tokens.hasMoreTokens(); ) {
      pieces.add(tokens.nextToken());
    }
    return pieces;
  }
}
