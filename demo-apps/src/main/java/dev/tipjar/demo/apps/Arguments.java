package dev.tipjar.demo.apps;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A program's positional arguments, checked against its usage line. */
public final class Arguments {
  private final List<String> names;
  private final List<String> values;

  /** Takes one value for each word of {@code usage}, such as {@code "FILE COUNT plain|hints"}. */
  public Arguments(String usage, String[] args) {
    names = List.of(usage.split(" ", -1));
    values = List.of(args);
    if (values.size() != names.size()) {
      throw new IllegalArgumentException("expected the arguments " + usage + ", got " + values);
    }
  }

  public String text(int index) {
    return values.get(index);
  }

  public Path path(int index) {
    return Path.of(text(index));
  }

  /** Returns the first lines of the file that an argument names. */
  public List<String> lines(int index, int limit) throws IOException {
    try (Stream<String> lines = Files.lines(path(index))) {
      return lines.limit(limit).toList();
    }
  }

  /** Returns a whole number of at least one. */
  public int count(int index) {
    try {
      int count = Integer.parseInt(text(index));
      if (count > 0) {
        return count;
      }
    } catch (NumberFormatException e) {
      throw notA("positive whole number", index);
    }
    throw notA("positive whole number", index);
  }

  /** Returns whether an argument whose usage reads {@code a|b} is {@code choice}. */
  public boolean is(int index, String choice) {
    if (!List.of(names.get(index).split("\\|", -1)).contains(text(index))) {
      throw notA("known choice", index);
    }
    return text(index).equals(choice);
  }

  private IllegalArgumentException notA(String kind, int index) {
    return new IllegalArgumentException(
        names.get(index) + ": '" + text(index) + "' is not a " + kind);
  }
}
