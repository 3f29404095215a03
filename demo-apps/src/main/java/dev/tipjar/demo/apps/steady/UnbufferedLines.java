package dev.tipjar.demo.apps.steady;

import dev.tipjar.demo.apps.Arguments;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;

/** Reads a text file with {@link RandomAccessFile#readLine}, which makes a read for each byte. */
public final class UnbufferedLines {
  private UnbufferedLines() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("FILE MILLISECONDS", args);
    File file = arguments.path(0).toFile();
    long checksum = SteadyState.measure(() -> checksum(file), file.length(), arguments.count(1));
    System.out.println("checksum " + checksum);
  }

  private static long checksum(File file) throws IOException {
    long checksum = 0;
    try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        checksum = 31 * checksum + line.hashCode();
      }
    }
    return checksum;
  }
}
