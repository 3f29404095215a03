package dev.tipjar.inference.speculation;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** A file of blocks whose reads pass through {@link Storage}. */
final class Table extends RandomAccessFile {
  private final Storage storage;
  private final ByteBuffer head = ByteBuffer.allocate(16);

  Table(Storage storage, Path path) throws IOException {
    super(path.toString(), "r");
    this.storage = storage;
    storage.opened(this, path);
  }

  long key(long block) {
    return load(block).getLong(0);
  }

  long link(long block) {
    return load(block).getLong(8);
  }

  private ByteBuffer load(long block) {
    try {
      seek(block * Storage.BLOCK);
      storage.beforeRead(this, head.capacity());
      readFully(head.array());
      return head;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
