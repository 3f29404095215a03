package dev.tipjar.it.soak;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * The recent versions of each file, in memory that processes share. Times are {@code nanoTime},
 * which on Linux is the same clock in every process. Any thread may use it.
 */
final class Ledger {

  private static final VarHandle LONGS =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

  /** Far more than a file goes through while one handle is open. */
  private static final int KEPT_VERSIONS = 128;

  // The longs of one file: three version numbers, then a ring of changes.
  private static final int CLAIMED = 0;
  private static final int BEGUN = 1;
  private static final int FINISHED = 2;
  private static final int RING = 3;

  // The longs of one change.
  private static final int KIND = 0;
  private static final int OWN = 1;
  private static final int SIZE = 2;
  private static final int FINISHED_AT = 3;
  private static final int PER_CHANGE = 4;

  private static final int PER_FILE = RING + KEPT_VERSIONS * PER_CHANGE;

  private final ByteBuffer memory;

  /** Opens a ledger. In a new one every file is at version 0. */
  Ledger(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, CREATE, READ, WRITE)) {
      long bytes = (long) Layout.FILES * PER_FILE * Long.BYTES;
      memory = channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
    }
  }

  /** Takes the sole right to change a file, unless another writer has it. */
  boolean claim(int file) {
    long version = finished(file);
    return LONGS.compareAndSet(memory, address(file, CLAIMED), version, version + 1);
  }

  /** Call after a claim and before touching the file. Returns the new version. */
  long begin(int file, Change change) {
    long version = get(file, CLAIMED);
    set(file, field(version, KIND), change.kind().ordinal());
    set(file, field(version, OWN), change.own() ? 1 : 0);
    set(file, field(version, SIZE), change.sizeBytes());
    set(file, BEGUN, version);
    return version;
  }

  /** Ends the change and the claim. */
  void finish(int file, long nanos) {
    long version = begun(file);
    set(file, field(version, FINISHED_AT), nanos);
    set(file, FINISHED, version);
  }

  long begun(int file) {
    return get(file, BEGUN);
  }

  long finished(int file) {
    return get(file, FINISHED);
  }

  long finishedAtNanos(int file, long version) {
    return get(file, field(version, FINISHED_AT));
  }

  Change change(int file, long version) {
    if (version == 0) {
      return new Change(Change.Kind.REPLACE, false, Layout.firstSize(file));
    }
    return new Change(
        Change.Kind.values()[(int) get(file, field(version, KIND))],
        get(file, field(version, OWN)) != 0,
        (int) get(file, field(version, SIZE)));
  }

  private long get(int file, int index) {
    return (long) LONGS.getVolatile(memory, address(file, index));
  }

  private void set(int file, int index, long value) {
    LONGS.setVolatile(memory, address(file, index), value);
  }

  private static int field(long version, int field) {
    return RING + (int) (version % KEPT_VERSIONS) * PER_CHANGE + field;
  }

  private static int address(int file, int index) {
    return (file * PER_FILE + index) * Long.BYTES;
  }
}
