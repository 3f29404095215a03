package dev.tipjar.it.contract;

import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.RandomAccessFile;

/** For {@code consistency=strict}, and for mounts that promise more than close-to-open. */
public final class KernelAnswers {
  private KernelAnswers() {}

  @Scenario(setUp = LargeFile.class)
  static void anOpenFileIsReadAheadAndTheKernelAnswersEveryRead(Scene scene) throws Exception {
    Agent.Counter hits = Agent.watch("pageCacheHits");
    try (RandomAccessFile file = new RandomAccessFile(scene.file().toFile(), "r")) {
      Reading.firstRecords(scene, file, 30);
      Reading.isNew(file, 30L * Reading.STRIDE_BYTES);
      scene.check("reads find their pages", hits.rises());
    }
    scene.log("bytes from the JVM's cache", Agent.count("servedBytes"));
  }
}
