package dev.tipjar.it.programs;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/**
 * Seeded random operations on one file, each checked against a byte array. Reads come in runs of
 * one form and stride, so that the predictors engage and are then proved wrong.
 */
public final class RandomOperations {

  private static final int RUNS = 250;
  private static final int FIRST_RUN_WITH_WRITES = 210;
  private static final int FORMS = 7;

  private final Random random;
  private final Path path;
  private byte[] model;
  private RandomAccessFile file;
  private FileInputStream stream;
  private int position;
  private long checkedBytes;

  private RandomOperations(Scene scene, int index) throws IOException {
    random = new Random(index);
    path = scene.file(index);
    model = scene.original(index);
    file = new RandomAccessFile(path.toFile(), "r");
    stream = new FileInputStream(file.getFD());
  }

  @Scenario(files = 2, bytes = 3_000_017)
  static void randomOperationsAgreeWithAByteArray(Scene scene) throws Exception {
    for (int seed = 0; seed < scene.fileCount(); seed++) {
      RandomOperations operations = new RandomOperations(scene, seed);
      for (int run = 0; run < RUNS; run++) {
        operations.oneRun(run >= FIRST_RUN_WITH_WRITES);
      }
      operations.file.close();
      scene.log("seed " + seed, operations.checkedBytes, operations.model);
    }
  }

  private void oneRun(boolean mayWrite) throws IOException {
    if (random.nextInt(10) == 0) {
      file.close();
      file = new RandomAccessFile(path.toFile(), "r");
      stream = new FileInputStream(file.getFD());
      position = 0;
    }
    int form = random.nextInt(FORMS);
    int length = 1 + random.nextInt(1 << random.nextInt(17));
    int stride = random.nextBoolean() ? length : random.nextInt(80_000) - 40_000;
    int steps = 1 + random.nextInt(24);
    int start = random.nextInt(8) == 0 ? model.length - 20_000 : random.nextInt(model.length);
    try (Disclosure plan = Hints.open()) {
      for (int step = 0, hinted = random.nextInt(4) == 0 ? 2 * steps : 0; step < hinted; step++) {
        plan.range(path, start + (long) step * stride, length);
      }
      for (int step = 0; step < steps; step++) {
        read(form, Math.max(0, start + step * stride), length);
        if (mayWrite && random.nextInt(20) == 0) {
          write(Math.max(0, start + (step + 1) * stride));
        }
      }
    }
  }

  private void read(int form, int at, int wanted) throws IOException {
    int length = form == 0 ? 1 : wanted;
    boolean positional = form == FORMS - 1;
    if (!positional) {
      moveTo(at);
    }
    ByteBuffer buffer =
        form > 2 && random.nextInt(8) == 0
            ? ByteBuffer.allocateDirect(length)
            : ByteBuffer.allocate(length);
    long count =
        switch (form) {
          case 0 -> readOneByte(buffer);
          case 1 -> file.read(buffer.array());
          case 2 -> stream.read(buffer.array());
          case 3 -> file.getChannel().read(buffer);
          case 4 -> stream.getChannel().read(buffer);
          case 5 -> file.getChannel().read(halves(buffer));
          default -> file.getChannel().read(buffer, at);
        };
    int available = Math.max(0, Math.min(length, model.length - at));
    String what = "form " + form + " reading " + length + " at " + at;
    require(count == (available == 0 ? -1 : available), what + " returned " + count);
    ByteBuffer expected = ByteBuffer.wrap(model, Math.min(at, model.length), available);
    require(buffer.clear().limit(available).equals(expected), what + " gave wrong bytes");
    position += positional ? 0 : available;
    checkedBytes += available;
    if (random.nextInt(4) == 0) {
      long told = random.nextBoolean() ? file.getFilePointer() : file.getChannel().position();
      require(told == position, what + " left position " + told + ", not " + position);
    }
  }

  private int readOneByte(ByteBuffer buffer) throws IOException {
    int value = random.nextBoolean() ? file.read() : stream.read();
    buffer.put((byte) value);
    return value < 0 ? -1 : 1;
  }

  private void moveTo(int at) throws IOException {
    if (at != position) {
      switch (random.nextInt(3)) {
        case 0 -> file.seek(at);
        case 1 -> file.getChannel().position(at);
        default -> stream.skip((long) at - position);
      }
    }
    position = at;
  }

  private void write(int at) throws IOException {
    try (RandomAccessFile writer = new RandomAccessFile(path.toFile(), "rw")) {
      if (random.nextInt(5) == 0) {
        model = Arrays.copyOf(model, model.length + random.nextInt(20_000) - 10_000);
        writer.setLength(model.length);
      } else {
        byte[] news = new byte[1 + random.nextInt(6_000)];
        random.nextBytes(news);
        model = Arrays.copyOf(model, Math.max(model.length, at + news.length));
        System.arraycopy(news, 0, model, at, news.length);
        writer.seek(at);
        writer.write(news);
      }
    }
  }

  private static ByteBuffer[] halves(ByteBuffer buffer) {
    int half = buffer.capacity() / 2;
    return new ByteBuffer[] {buffer.slice(0, half), buffer.slice(half, buffer.capacity() - half)};
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
