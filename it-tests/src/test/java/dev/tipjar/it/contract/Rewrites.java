package dev.tipjar.it.contract;

import static dev.tipjar.it.contract.Reading.STRIDE_BYTES;

import dev.tipjar.it.scenario.Outsider;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;

/**
 * Another host rewrites records that the program has not reached, while the client goes on showing
 * the file's old attributes. With no agent the program reads the new bytes.
 */
public final class Rewrites {
  private static final int RECORDS_FIRST = 30;

  private Rewrites() {}

  @Scenario(setUp = LargeFile.class)
  static void aReopenSeesWhatItWouldWithoutTheAgent(Scene scene) throws Exception {
    try (RandomAccessFile file = open(scene)) {
      Reading.firstRecords(scene, file, RECORDS_FIRST);
    }
    // Reads can make the kernel drop the attributes. This makes it keep them again.
    scene.log("size", Files.size(scene.file()));
    rewriteOnServer(scene, RECORDS_FIRST - 1, RECORDS_FIRST + 1);

    try (RandomAccessFile file = open(scene)) {
      scene.check("a record read ahead is new", isNew(file, RECORDS_FIRST));
      scene.check("a record read before is new", isNew(file, RECORDS_FIRST - 1));
    }
  }

  static RandomAccessFile open(Scene scene) throws IOException {
    return new RandomAccessFile(scene.file().toFile(), "r");
  }

  static boolean isNew(RandomAccessFile file, int record) throws IOException {
    return Reading.isNew(file, record * (long) STRIDE_BYTES);
  }

  static void rewriteOnServer(Scene scene, int from, int to) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(scene.fileOnServer(0).toFile(), "rw")) {
      for (int record = from; record < to; record++) {
        file.seek(record * (long) STRIDE_BYTES);
        file.write(Outsider.news(4_096));
      }
    }
  }
}
