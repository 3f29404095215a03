package dev.tipjar.it.soak;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Changes files, seldom enough that most have settled and are answered from the JVM's cache. */
final class Writer {

  private static final int CHUNK_BYTES = 1 << 17;
  private static final int SMALL_FILES_PER_ROUND = 5;

  private final Layout layout;
  private final Ledger ledger;
  private final Tally tally;
  private final Random random;
  private final boolean own;

  private interface Sink {
    void write(byte[] bytes) throws IOException;
  }

  Writer(Layout layout, Ledger ledger, Tally tally, Random random, boolean own) {
    this.layout = layout;
    this.ledger = ledger;
    this.tally = tally;
    this.random = random;
    this.own = own;
  }

  /** Changes one large file and a few small ones, in about two seconds. */
  void round() throws IOException, InterruptedException {
    change(random.nextInt(Layout.LARGE_FILES));
    for (int i = 0; i < SMALL_FILES_PER_ROUND; i++) {
      Thread.sleep(random.nextInt(800));
      change(random.nextInt(Layout.LARGE_FILES, Layout.CHANGING_FILES));
    }
  }

  private void change(int file) throws IOException {
    if (!ledger.claim(file)) {
      return;
    }
    // Overwriting comes up most, since nothing but the times of the file gives it away.
    Change.Kind[] kinds = Change.Kind.values();
    Change.Kind kind =
        random.nextInt(3) == 0 ? Change.Kind.OVERWRITE : kinds[random.nextInt(kinds.length)];
    boolean sameSize = kind == Change.Kind.OVERWRITE || random.nextBoolean();
    int size =
        sameSize
            ? ledger.change(file, ledger.finished(file)).sizeBytes()
            : Layout.randomSize(file, random);
    long version = ledger.begin(file, new Change(kind, own, size));
    Path path = layout.path(file);
    switch (kind) {
      case OVERWRITE, TRUNCATE -> {
        try (RandomAccessFile out = new RandomAccessFile(path.toFile(), "rw")) {
          if (kind == Change.Kind.TRUNCATE) {
            out.setLength(random.nextInt(size));
          }
          write(out::write, file, version);
        }
      }
      case REPLACE -> {
        Path draft = path.resolveSibling(path.getFileName() + ".draft");
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
          write(out::write, file, version);
        }
        Files.move(draft, path, ATOMIC_MOVE);
      }
      case RECREATE -> {
        Files.delete(path);
        try (FileChannel out = FileChannel.open(path, CREATE_NEW, WRITE)) {
          write(bytes -> out.write(ByteBuffer.wrap(bytes)), file, version);
        }
      }
    }
    ledger.finish(file, System.nanoTime());
    tally.add("changes by " + (own ? "this JVM: " : "another process: ") + kind, 1);
  }

  private void write(Sink sink, int file, long version) throws IOException {
    int size = ledger.change(file, version).sizeBytes();
    for (int offset = 0; offset < size; offset += CHUNK_BYTES) {
      byte[] chunk = new byte[Math.min(CHUNK_BYTES, size - offset)];
      Contents.fill(chunk, file, version, offset);
      sink.write(chunk);
    }
  }
}
