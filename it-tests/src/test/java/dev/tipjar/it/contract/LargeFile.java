package dev.tipjar.it.contract;

import dev.tipjar.it.harness.Data;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;

/** Lengthens a scenario's first file with zeros, until fetching all of it would never pay. */
public final class LargeFile implements Data.Writer {
  @Override
  public void writeInto(Path directory) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(directory.resolve("000").toFile(), "rw")) {
      file.setLength(1L << 30);
    }
  }
}
