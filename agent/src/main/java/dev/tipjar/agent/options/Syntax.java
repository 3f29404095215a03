package dev.tipjar.agent.options;

import dev.tipjar.wire.Endpoint;
import java.io.File;
import java.util.List;
import java.util.Locale;

/** The kinds of value that options take. */
enum Syntax {
  CHOICE(""),
  SIZE("SIZE"),
  ANY_SIZE("SIZE"),
  BLOCK_SIZE("SIZE"),
  COUNT("N"),
  GLOBS("GLOB[;GLOB]"),
  STRIPES("DIR:DISKSxSIZE[;...]"),
  POSITIVE("N"),
  ADDRESSES("HOST:PORT[;...]"),
  EXPORTS("NAME:DIR[;...]"),
  INPUT_FILE("FILE"),
  OUTPUT_FILE("FILE");

  final String form;

  Syntax(String form) {
    this.form = form;
  }

  /** Returns the value in its standard spelling, or throws with the reason alone. */
  String check(String value, String choices) {
    if (this == CHOICE) {
      return choose(value.toLowerCase(Locale.ROOT), List.of(choices.split("\\|", -1)));
    } else if (this == SIZE) {
      require(Values.size(value) >= 32 << 10, "it must be at least 32k");
    } else if (this == ANY_SIZE) {
      Values.size(value);
    } else if (this == BLOCK_SIZE) {
      long size = Values.size(value);
      require(
          Long.bitCount(size) == 1 && size >= 512 && size <= 1 << 20,
          "it must be a power of two from 512 to 1m");
    } else if (this == COUNT) {
      Values.count(value);
    } else if (this == GLOBS) {
      Globs.parse(value);
    } else if (this == STRIPES) {
      Stripe.parse(value);
    } else if (this == POSITIVE) {
      require(Values.count(value) >= 1 && Values.count(value) <= 60_000, "it must be 1 to 60000");
    } else if (this == ADDRESSES) {
      for (String address : value.split(";", -1)) {
        Endpoint.parse(address);
      }
    } else if (this == EXPORTS) {
      Export.parse(value);
    } else if (this == INPUT_FILE) {
      require(Values.file(value).isFile() && Values.file(value).canRead(), "it cannot be read");
    } else {
      File file = Values.file(value);
      require(!file.isDirectory(), "it is a directory");
      require(file.getParentFile().isDirectory(), "there is no directory " + file.getParent());
    }
    return value;
  }

  private static String choose(String value, List<String> choices) {
    String meant = value;
    if (!choices.contains(value) && choices.contains("off")) {
      meant = value.equals("false") ? "off" : value.equals("true") ? "on" : value;
    }
    require(
        choices.contains(meant),
        "it must be one of "
            + String.join(", ", choices)
            + "; the nearest is "
            + Spelling.nearest(value, choices));
    return meant;
  }

  private static void require(boolean holds, String reason) {
    if (!holds) {
      throw new IllegalArgumentException(reason);
    }
  }
}
