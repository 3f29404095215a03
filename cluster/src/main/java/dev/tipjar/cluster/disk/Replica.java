package dev.tipjar.cluster.disk;

import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message.Reason;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * An open file of this node that has just been found to be the version that an agent wants.
 *
 * @param own its version on this node
 * @param shared whether that rests on nothing but this node's own checks, so that what is read from
 *     it may be given to any agent
 */
record Replica(ExportedFile file, FileVersion own, boolean shared) implements Closeable {
  /** Leaves a range in the buffer, unless the file changes meanwhile. */
  void read(long offset, int length, ByteBuffer buffer) throws IOException, Refusal {
    file.read(offset, length, buffer);
    if (!file.isStill(own)) {
      throw new Refusal(Reason.FAILED, "this node's file has just changed");
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
