package dev.tipjar.it.abuse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tipjar.it.harness.Data;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.Map;
import java.util.zip.CRC32;

/** Reads that keep the agent busy. Only {@code java.io} is used, so NIO is the agent's to load. */
final class Work {

  static final String LARGE = "large";
  static final int LARGE_BYTES = 24_000_000;
  static final int SMALL_FILES = 300;

  private static final int STRIDE_BYTES = 40_000;

  private final CRC32 checksum = new CRC32();
  private final byte[] buffer = new byte[3_000];

  /** The files that all this reads. Forked programs must not touch this class. */
  static final class Input {
    static final Data DATA = create();

    private Input() {}

    private static Data create() {
      Data data = new Data().file(LARGE, LARGE_BYTES);
      for (int index = 0; index < SMALL_FILES; index++) {
        data.file(small(index), 9_001);
      }
      return data;
    }
  }

  /** Whether the JVM has the agent, and so whether there is anything to wait for. */
  static boolean hasAgent() throws IOException {
    try (FileInputStream in = new FileInputStream("/proc/self/cmdline")) {
      return new String(in.readAllBytes(), ISO_8859_1).contains("-javaagent");
    }
  }

  /** Waits until one of the agent's threads has a method on its stack. */
  static void awaitAgentIn(String thread, String method) throws InterruptedException {
    for (int attempt = 0; attempt < 1_500; attempt++) {
      for (Map.Entry<Thread, StackTraceElement[]> each : Thread.getAllStackTraces().entrySet()) {
        for (StackTraceElement frame : each.getValue()) {
          if (each.getKey().getName().equals(thread) && frame.getMethodName().equals(method)) {
            return;
          }
        }
      }
      Thread.sleep(20);
    }
    throw new IllegalStateException(thread + " never reached " + method);
  }

  static String small(int index) {
    return "small/".concat(Integer.toString(1_000 + index));
  }

  static RandomAccessFile openLarge(String directory) throws IOException {
    return new RandomAccessFile(new File(directory, LARGE), "r");
  }

  /** Reads the records of a range of the 600 that the large file has. */
  void stride(RandomAccessFile file, int from, int to) throws IOException {
    for (int record = from; record < to; record++) {
      file.seek((long) record * STRIDE_BYTES);
      file.readFully(buffer);
      checksum.update(buffer);
    }
  }

  /** Reads a range of the small files, in the order of their numbers. */
  void scan(String directory, int from, int to) throws IOException {
    for (int index = from; index < to; index++) {
      read(new File(directory, small(index)));
    }
  }

  void read(File file) throws IOException {
    try (FileInputStream in = new FileInputStream(file)) {
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        checksum.update(buffer, 0, count);
      }
    }
  }

  long checksum() {
    return checksum.getValue();
  }
}
