package dev.tipjar.demo.data;

import java.io.IOException;
import java.nio.file.Path;

/**
 * A directory of generated files.
 *
 * @param name the directory's name, which holds every parameter that the content depends on
 */
public record Dataset(String name, Generator generator) {
  /** For a program that reads nothing. */
  public static final Dataset EMPTY = new Dataset("empty", directory -> {});

  /** Fills an empty directory, with the same content every time. */
  @FunctionalInterface
  public interface Generator {
    void writeTo(Path directory) throws IOException;
  }
}
