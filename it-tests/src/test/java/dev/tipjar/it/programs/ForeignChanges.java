package dev.tipjar.it.programs;

import static dev.tipjar.it.programs.Handles.cachedChannel;
import static dev.tipjar.it.programs.Handles.cachedFile;
import static dev.tipjar.it.programs.Handles.cachedStream;
import static dev.tipjar.it.scenario.Outsider.CHANGED_OFFSET;
import static dev.tipjar.it.scenario.Outsider.Request.APPEND;
import static dev.tipjar.it.scenario.Outsider.Request.OVERWRITE;
import static dev.tipjar.it.scenario.Outsider.Request.OVERWRITE_AND_BACKDATE;
import static dev.tipjar.it.scenario.Outsider.Request.RECREATE;
import static dev.tipjar.it.scenario.Outsider.Request.REPLACE;
import static dev.tipjar.it.scenario.Outsider.Request.TRUNCATE;

import dev.tipjar.it.scenario.Outsider.Request;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.util.List;

/** When the consistency contract says that another process's change is seen. */
public final class ForeignChanges {

  static final long CONTRACT_MILLIS = 1_000;
  private static final long SETTLING_MILLIS = 2_000;

  private ForeignChanges() {}

  @Scenario(files = 5)
  static void aForeignChangeIsSeenAtTheNextOpen(Scene scene) throws Exception {
    List<Request> changes = List.of(OVERWRITE, OVERWRITE_AND_BACKDATE, TRUNCATE, REPLACE, RECREATE);
    for (int index = 0; index < changes.size(); index++) {
      scene.cached(FileChannel.open(scene.file(index))).close();
      scene.outsider().perform(changes.get(index), scene.file(index));
      scene.log(changes.get(index).name(), Files.readAllBytes(scene.file(index)));
    }
  }

  @Scenario
  static void anOpenAlsoRefreshesOlderHandles(Scene scene) throws Exception {
    try (FileChannel older = cachedChannel(scene)) {
      scene.outsider().perform(OVERWRITE, scene.file());
      try (FileChannel newer = FileChannel.open(scene.file())) {
        scene.log("newer, older", changedPart(newer), changedPart(older));
      }
    }
  }

  @Scenario(files = 2)
  static void aForeignChangeIsSeenAtTheNextLock(Scene scene) throws Exception {
    for (int index = 0; index < 2; index++) {
      try (FileChannel channel = scene.cached(FileChannel.open(scene.file(index)))) {
        scene.outsider().perform(OVERWRITE, scene.file(index));
        try (FileLock lock = index == 0 ? channel.lock(0, 1, true) : channel.tryLock(0, 1, true)) {
          scene.log("locked", lock.isShared(), changedPart(channel));
        }
        scene.log("released", changedPart(channel));
      }
    }
  }

  @Scenario(files = 2)
  static void aForeignChangeIsSeenAtTheEndOfAChildProcess(Scene scene) throws Exception {
    for (int index = 0; index < 2; index++) {
      try (FileChannel channel = scene.cached(FileChannel.open(scene.file(index)))) {
        String target = "of=" + scene.file(index);
        Process child =
            new ProcessBuilder(
                    "dd",
                    "if=/dev/zero",
                    target,
                    "bs=60000",
                    "count=1",
                    "conv=notrunc",
                    "status=none")
                .start();
        int exitCode = index == 0 ? child.waitFor() : child.onExit().get().exitValue();
        scene.log("ended", exitCode, changedPart(channel));
      }
    }
  }

  @Scenario(files = 4)
  static void otherwiseWithinOneSecondAndThenTheKernelAnswers(Scene scene) throws Exception {
    try (FileChannel idle = cachedChannel(scene);
        FileChannel busy = scene.cached(FileChannel.open(scene.file(1)));
        FileChannel cut = scene.cached(FileChannel.open(scene.file(2)));
        FileInputStream stream = scene.cached(new FileInputStream(scene.file(3).toFile()))) {
      stream.readNBytes(CHANGED_OFFSET - 1);
      scene.outsider().perform(OVERWRITE_AND_BACKDATE, scene.file(0));
      scene.outsider().perform(OVERWRITE, scene.file(1));
      scene.outsider().perform(TRUNCATE, scene.file(2));
      scene.outsider().perform(OVERWRITE, scene.file(3));
      for (long start = System.nanoTime(); millisSince(start) <= CONTRACT_MILLIS; ) {
        changedPart(busy);
        Thread.sleep(5);
      }
      scene.log("seen", changedPart(idle), changedPart(busy), changedPart(cut));
      scene.log("seen by a stream", stream.read(), stream.read());

      scene.check("the kernel answers", scene.kernelAnswers(busy));
      scene.outsider().perform(OVERWRITE, scene.file(1));
      scene.log("the next change is seen at once", changedPart(busy));
    }
  }

  @Scenario
  static void theEndOfAFileIsNeverAnsweredFromMemory(Scene scene) throws Exception {
    try (FileInputStream stream = cachedStream(scene);
        RandomAccessFile file = cachedFile(scene);
        FileChannel channel = cachedChannel(scene)) {
      scene.log("all", stream.readAllBytes(), stream.read());
      for (int round = 0; round < 2; round++) {
        scene.outsider().perform(APPEND, scene.file());
        ByteBuffer buffer = ByteBuffer.allocate(500);
        scene.log("across the old end", channel.read(buffer, scene.size() - 100), buffer);
        scene.log("stream", stream.available(), stream.read(), stream.readAllBytes());
        file.seek(scene.size());
        scene.log("file", file.length(), file.read());
      }
    }
  }

  @Scenario
  static void aFileChangedInTheLastTwoSecondsStaysWithTheKernel(Scene scene) throws Exception {
    scene.outsider().findsLocked(scene.file()); // Starting the outsider takes a while.
    long start = System.nanoTime();
    scene.outsider().perform(OVERWRITE_AND_BACKDATE, scene.file());
    try (FileChannel channel = FileChannel.open(scene.file())) {
      boolean kernel = scene.kernelAnswers(channel);
      scene.check("the kernel answers", kernel || millisSince(start) >= SETTLING_MILLIS);
    }
  }

  @Scenario
  static void aLockedFileStaysWithTheKernel(Scene scene) throws Exception {
    try (FileChannel other = cachedChannel(scene);
        FileChannel holder = cachedChannel(scene);
        FileLock lock = holder.lock(0, Long.MAX_VALUE, true)) {
      scene.check("the kernel answers the holder", scene.kernelAnswers(holder));
      scene.check("the kernel answers other handles", scene.kernelAnswers(other));
      scene.outsider().perform(OVERWRITE, scene.file());
      scene.log("seen at once", changedPart(other), lock.isValid());
    }
  }

  static ByteBuffer changedPart(FileChannel channel) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(20);
    channel.read(buffer, CHANGED_OFFSET - 10);
    return buffer;
  }

  private static long millisSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1_000_000;
  }
}
