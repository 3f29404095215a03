package dev.tipjar.it.unnoticed;

import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ref.Cleaner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** Files that the program had forgotten, and gets back from a finalizer or a cleaner. */
final class Finalizers {
  /** Longer than the agent takes to let go of a stream that it believes has leaked. */
  private static final long SWEEP_MILLIS = 700;

  private Finalizers() {}

  private record Pooled<T>(T file, BlockingQueue<T> pool) {
    @Override
    @SuppressWarnings({"deprecation", "removal"})
    protected void finalize() {
      pool.add(file);
    }
  }

  @Scenario(files = 2)
  static void aReaderThatComesBackReadsOnFromWhereItWas(Scene scene) throws Exception {
    BlockingQueue<FileInputStream> pool = new LinkedBlockingQueue<>();
    new Pooled<>(partlyRead(scene, 0), pool);
    readOn(scene, collect(pool));
    registerWithCleaner(partlyRead(scene, 1), pool);
    readOn(scene, collect(pool));
  }

  @Scenario
  static void aWriterThatComesBackIsSeenAtOnce(Scene scene) throws Exception {
    BlockingQueue<RandomAccessFile> pool = new LinkedBlockingQueue<>();
    new Pooled<>(new RandomAccessFile(scene.file().toFile(), "rw"), pool);
    try (RandomAccessFile writer = collect(pool)) {
      Thread.sleep(SWEEP_MILLIS);
      scene.awaitSettled();
      try (RandomAccessFile in = new RandomAccessFile(scene.file().toFile(), "r")) {
        scene.check("the kernel answers", scene.kernelAnswers(in));
        writer.writeLong(42);
        scene.log("read", in.readLong());
      }
    }
  }

  private static FileInputStream partlyRead(Scene scene, int index) throws Exception {
    FileInputStream in = scene.cached(new FileInputStream(scene.file(index).toFile()));
    for (int i = 0; i < 100; i++) {
      in.readNBytes(Long.BYTES);
    }
    return in;
  }

  private static void readOn(Scene scene, FileInputStream in) throws IOException {
    try (in) {
      scene.log("next", in.readNBytes(Long.BYTES), in.getChannel().position());
      scene.log("the rest", in.readAllBytes());
    }
  }

  private static void registerWithCleaner(FileInputStream in, BlockingQueue<FileInputStream> pool) {
    Cleaner.create().register(new Object(), () -> pool.add(in));
  }

  private static <T> T collect(BlockingQueue<T> pool) throws InterruptedException {
    while (true) {
      System.gc();
      T returned = pool.poll(100, TimeUnit.MILLISECONDS);
      if (returned != null) {
        return returned;
      }
    }
  }
}
