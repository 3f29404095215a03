package dev.tipjar.it.programs;

import dev.tipjar.Discloses;
import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.ByteArrayInputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Hints are advice: whatever they say, the program sees the same. */
public final class BadAdvice {

  private BadAdvice() {}

  @Scenario(files = 4, bytes = Pages.FILE_BYTES)
  static void readsMaySkipRepeatAndReorder(Scene scene) throws IOException {
    scene.log("skipping", stray(scene.file(0), Pages.COUNT / 3, step -> 3 * step));
    scene.log("repeating", stray(scene.file(1), 2 * Pages.COUNT, step -> step / 2));
    scene.log("swapping", stray(scene.file(2), Pages.COUNT, step -> step ^ 1));
    scene.log("reversing", stray(scene.file(3), Pages.COUNT, step -> Pages.COUNT - 1 - step));
  }

  @Scenario(files = 20, bytes = Pages.FILE_BYTES / 8, setUp = FilesAhead.Oddities.class)
  static void whatCannotBeReadIsIgnored(Scene scene) throws IOException {
    FileChannel closed = FileChannel.open(scene.file(1));
    closed.close();
    try (FileOutputStream writer = new FileOutputStream(scene.file(2).toFile(), true);
        Disclosure plan = Hints.open()) {
      for (int index = 11; index < 25; index += 2) {
        plan.file(scene.file(index));
      }
      plan.file((Path) null);
      plan.file("");
      plan.file("no\0name");
      plan.file("/dev/zero");
      plan.file(Path.of(URI.create("jrt:/java.base/java/lang/Object.class")));
      plan.file(closed);
      plan.file(writer);
      plan.file(new ByteArrayInputStream(new byte[1]));
      plan.file(new FileDescriptor());
      plan.file(FileDescriptor.in);
      plan.range(scene.file(), -1, 10);
      plan.range(scene.file(), 10, -1);
      plan.range(scene.file(), scene.size(), 10);
      plan.range(scene.file(), Long.MAX_VALUE, Long.MAX_VALUE);
      plan.range(scene.file(), 1, Long.MAX_VALUE);
      scene.readIntact(0);
    }
  }

  @Scenario(files = 2, bytes = Pages.FILE_BYTES)
  static void aHandleMayBeClosedUnderItsHints(Scene scene) throws IOException {
    try (Disclosure plan = Hints.open()) {
      try (FileChannel channel = FileChannel.open(scene.file())) {
        plan.file(channel);
      }
      scene.readIntact(1);
      scene.readIntact(0);
    }
  }

  @Scenario(files = 30, bytes = 9_001)
  static void aThrowKeepsItsTraceAndLetsGoOfTheFiles(Scene scene) throws Exception {
    try {
      giveUp(IntStream.range(0, 30).mapToObj(scene::file).toArray(Path[]::new), scene);
    } catch (IOException e) {
      scene.log("thrown", e, e.getStackTrace()[0], e.getStackTrace()[1]);
    }
    scene.check(
        "all are closed",
        Handles.eventually(() -> Handles.descriptorsUnder(scene.directory()) == 0));
  }

  @Scenario(bytes = Pages.FILE_BYTES)
  static void aBareAnnotationChangesNothing(Scene scene) throws IOException {
    scene.log("sum", bare(scene.file()));
  }

  @Discloses
  private static long bare(Path file) throws IOException {
    return Pages.read(file.toString(), Pages.offsets());
  }

  @Discloses(files = "$0")
  private static void giveUp(Path[] files, Scene scene) throws IOException {
    scene.readIntact(0);
    throw new IOException("enough");
  }

  /** Discloses all the pages, then at each step reads the one that {@code choice} picks. */
  private static long stray(Path file, int steps, IntUnaryOperator choice) throws IOException {
    long[] hinted = Pages.offsets();
    return read(
        file, hinted, IntStream.range(0, steps).map(choice).mapToLong(i -> hinted[i]).toArray());
  }

  @Discloses(files = "$0", offsets = "$1", lengths = "4096")
  private static long read(Path file, long[] hinted, long[] actual) throws IOException {
    return Pages.read(file.toString(), actual);
  }
}
