package dev.tipjar.it.contract;

import static dev.tipjar.it.contract.Reading.STRIDE_BYTES;

import dev.tipjar.it.scenario.Outsider;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;

/** Another host changes a file that the program holds open, on a mount that soon shows it. */
public final class OpenFiles {
  private static final int RECORDS_FIRST = 30;

  private OpenFiles() {}

  @Scenario(setUp = LargeFile.class)
  static void aChangeIsSeenWithinASecondOfWhenTheAttributesShowIt(Scene scene) throws Exception {
    long next = RECORDS_FIRST * (long) STRIDE_BYTES;
    Agent.Counter served = Agent.watch("servedBytes");
    try (RandomAccessFile file = new RandomAccessFile(scene.file().toFile(), "r")) {
      Reading.firstRecords(scene, file, RECORDS_FIRST);
      scene.check("the record is old at first", !Reading.isNew(file, next));
      scene.check("the JVM's cache answers", served.rises());

      FileTime modified = Files.getLastModifiedTime(scene.file());
      try (RandomAccessFile writer = new RandomAccessFile(scene.fileOnServer(0).toFile(), "rw")) {
        writer.seek(next);
        writer.write(Outsider.news(4_096));
      }
      while (Files.getLastModifiedTime(scene.file()).equals(modified)) {
        Reading.isNew(file, next);
        Thread.sleep(20);
      }
      Agent.pause(1_000);
      scene.check("the record is new", Reading.isNew(file, next));
    }
  }
}
