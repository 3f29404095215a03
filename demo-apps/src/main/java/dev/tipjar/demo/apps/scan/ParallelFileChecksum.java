package dev.tipjar.demo.apps.scan;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32;

/** {@link FileChecksum} rewritten to keep many large reads in flight. */
public final class ParallelFileChecksum {
  private static final int CHUNK_BYTES = 1 << 20;
  private static final int CHUNKS_AHEAD = 32;

  private ParallelFileChecksum() {}

  public static void main(String[] args) throws IOException {
    CRC32 crc = new CRC32();
    ByteBuffer[] ring = new ByteBuffer[CHUNKS_AHEAD];
    try (FileChannel file = FileChannel.open(new Arguments("FILE", args).path(0))) {
      long size = file.size();
      Parallel.inOrder(
          Parallel.chunks(size, CHUNK_BYTES),
          CHUNKS_AHEAD,
          start -> {
            int slot = (int) (start / CHUNK_BYTES % CHUNKS_AHEAD);
            if (ring[slot] == null) {
              ring[slot] = ByteBuffer.allocateDirect(CHUNK_BYTES);
            }
            int length = (int) Math.min(CHUNK_BYTES, size - start);
            return Channels.readFully(file, ring[slot].slice(0, length), start);
          },
          crc::update);
      System.out.println(size + " bytes, checksum " + crc.getValue());
    }
  }
}
