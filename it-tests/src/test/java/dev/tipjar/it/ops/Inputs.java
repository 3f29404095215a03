package dev.tipjar.it.ops;

import dev.tipjar.it.harness.Data;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32;

/** The files of this package's tests, made once so that they settle once. */
final class Inputs {
  static final int BYTES = 2 << 20;
  static final String HOSTILE = "<script>alert(\"x\")<b onload='y'>&amp;.bin";
  private static final int SPARES = 8;
  private static final AtomicInteger TAKEN = new AtomicInteger();
  static final Data DATA = make();

  private Inputs() {}

  private static Data make() {
    Data data = new Data().file("input", BYTES).file(HOSTILE, BYTES).file("mapped", 4096);
    for (int i = 0; i < SPARES; i++) {
      data.file("spare" + i, 1 << 16);
    }
    return data;
  }

  /** A file that the JVM's cache may answer for. */
  static Path settled(String name) throws Exception {
    DATA.awaitSettled();
    return DATA.directory().resolve(name);
  }

  /** A settled file that no other test uses, and so may be changed. */
  static Path spare() throws Exception {
    return settled("spare" + TAKEN.getAndIncrement());
  }

  /** What {@link Puppet} must answer to a scan. */
  static String checksum(Path file) throws Exception {
    CRC32 crc = new CRC32();
    crc.update(Files.readAllBytes(file));
    return Long.toString(crc.getValue());
  }
}
