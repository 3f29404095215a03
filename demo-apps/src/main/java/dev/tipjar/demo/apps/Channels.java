package dev.tipjar.demo.apps;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Positional reads that do not come up short. */
public final class Channels {
  private Channels() {}

  /** Reads into a new buffer. */
  public static ByteBuffer read(FileChannel channel, long offset, int length) throws IOException {
    return readFully(channel, ByteBuffer.allocate(length), offset);
  }

  /** Fills the whole of {@code buffer} from {@code offset}, and returns it ready to be read. */
  public static ByteBuffer readFully(FileChannel channel, ByteBuffer buffer, long offset)
      throws IOException {
    buffer.clear();
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, offset + buffer.position()) < 0) {
        throw new EOFException("the file ends within " + buffer.limit() + " bytes of " + offset);
      }
    }
    return buffer.flip();
  }
}
