package dev.tipjar.it.abuse;

import java.io.File;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;

/** Reads, takes all the direct memory that it is allowed, and reads on. Prints a checksum. */
public final class DirectHog {

  static final int LIMIT_BYTES = 64 << 10;

  private DirectHog() {}

  /** Takes the directory of {@link Work}. */
  public static void main(String[] arguments) throws Exception {
    Work work = new Work();
    work.scan(arguments[0], 0, 100);
    ByteBuffer all = ByteBuffer.allocateDirect(LIMIT_BYTES);
    try (RandomAccessFile large = Work.openLarge(arguments[0])) {
      work.stride(large, 0, 600);
    }
    work.read(new File(arguments[0], Work.LARGE));
    System.out.println(work.checksum() + all.capacity());
  }
}
