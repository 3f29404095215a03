package dev.tipjar.cli.report;

import java.util.List;
import java.util.stream.Stream;

/** Picks and shortens the frames of a call site. */
final class Frames {
  private Frames() {}

  /**
   * The innermost frame that seems to be the user's own: in the main class's top two packages, or
   * failing that outside the JDK.
   */
  static String own(List<String> site, String program) {
    String[] parts = program.substring(program.indexOf('/') + 1).split("\\.", -1);
    String home = parts.length > 2 ? parts[0] + "." + parts[1] + "." : parts[0] + ".";
    return site.stream()
        .filter(frame -> frame.startsWith(home))
        .findFirst()
        .or(() -> site.stream().filter(frame -> !isOfJdk(frame)).findFirst())
        .orElse(site.isEmpty() ? "an unknown place" : site.get(0));
  }

  /** The {@linkplain #own own} frame and its nearest callers, since the first is often a helper. */
  static List<String> chain(List<String> site, String program) {
    String own = own(site, program);
    Stream<String> callers =
        site.stream()
            .dropWhile(frame -> !frame.equals(own))
            .skip(1)
            .filter(frame -> !isOfJdk(frame));
    return Stream.concat(Stream.of(own), callers.limit(2)).map(Frames::brief).toList();
  }

  static boolean isOfJdk(String frame) {
    return frame.matches("(java|javax|jdk|sun|com\\.sun)\\..*");
  }

  /** Without its package. */
  static String brief(String frame) {
    int method = frame.lastIndexOf('.', frame.indexOf('('));
    return frame.substring(frame.lastIndexOf('.', method - 1) + 1);
  }
}
