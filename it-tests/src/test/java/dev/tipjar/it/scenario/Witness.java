package dev.tipjar.it.scenario;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Tells who answers a handle's reads without asking the agent: the kernel counts the bytes that it
 * gives each thread.
 */
final class Witness {

  private static final Path COUNTERS = Path.of("/proc/thread-self/io");

  /** Some kernels keep no such count. The agent's own counters are then the only evidence. */
  static final boolean IS_AVAILABLE = Files.isReadable(COUNTERS);

  private static final int PIECE_BYTES = 8192;

  /** Also fits a channel that was opened for direct I/O. */
  private static final ByteBuffer ALIGNED =
      ByteBuffer.allocateDirect(2 * PIECE_BYTES).alignedSlice(PIECE_BYTES).slice(0, PIECE_BYTES);

  private Witness() {}

  /** Reads all whole pieces of the file, and says whether the kernel gave less than one of them. */
  static boolean isServedFromMemory(Closeable handle, int sizeBytes) throws IOException {
    long before = bytesFromKernel();
    byte[] piece = new byte[PIECE_BYTES];
    int pieces = (sizeBytes - 1) / PIECE_BYTES;
    if (handle instanceof FileChannel channel) {
      for (long i = 0; i < pieces; i++) {
        channel.read(ALIGNED.clear(), i * PIECE_BYTES);
      }
    } else if (handle instanceof RandomAccessFile file) {
      long start = file.getFilePointer();
      file.seek(0);
      for (int i = 0; i < pieces; i++) {
        file.readFully(piece);
      }
      file.seek(start);
    } else {
      FileInputStream stream = (FileInputStream) handle;
      long total = 0;
      for (int i = 0; i < pieces; i++) {
        total += Math.max(0, stream.read(piece));
      }
      stream.skip(-total);
    }
    return IS_AVAILABLE && bytesFromKernel() - before < PIECE_BYTES;
  }

  private static long bytesFromKernel() throws IOException {
    return IS_AVAILABLE
        ? Long.parseLong(Files.readAllLines(COUNTERS).get(0).substring("rchar: ".length()))
        : 0;
  }
}
