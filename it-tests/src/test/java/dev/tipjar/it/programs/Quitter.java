package dev.tipjar.it.programs;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;

/** Exits with 7 while prefetches are in flight, and reads again in a shutdown hook. */
public final class Quitter {

  private Quitter() {}

  /** Takes a file name. */
  public static void main(String[] arguments) throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> printChecksum(arguments[0])));
    RandomAccessFile file = new RandomAccessFile(arguments[0], "r");
    for (int step = 0; step < 30; step++) {
      file.seek(step * 70_000L);
      file.readLong();
    }
    System.exit(7);
  }

  private static void printChecksum(String file) {
    try {
      System.out.println(Strider.checksum(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
