package dev.tipjar.cache;

import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.memory.Memory;
import java.util.BitSet;
import java.util.Random;

/**
 * A device with a bandwidth, behind a kernel that may keep pages and asks for 128 KiB at a time.
 */
final class Link {
  static final long MIB = 1 << 20;

  private static final int PIECE_BYTES = 128 << 10;

  long latencyNanos = 2 * MILLI;
  long seekNanos;
  long nanosPerByte = 2;
  boolean keepsPages = true;
  int seeks;
  int peakInFlight;

  private final Rig rig;
  private final Device device;
  private final Random random = new Random(7);
  private long freeAt;
  private long head;
  private int inFlight;

  Link(Rig rig) {
    this.rig = rig;
    device = rig.cache.addDevice("link", null);
  }

  Remote file(long size) {
    return new Remote(size);
  }

  private void serve(long offset, int length) {
    seeks += offset == head ? 0 : 1;
    freeAt =
        Math.max(freeAt, rig.nanos()) + (offset == head ? 0 : seekNanos) + length * nanosPerByte;
    head = offset + length;
    peakInFlight = Math.max(peakInFlight, ++inFlight);
    rig.think(freeAt + latencyNanos - rig.nanos());
    inFlight--;
  }

  /** A file of any size, whose bytes follow from their offsets. */
  final class Remote implements FileSource {
    final CachedFile cached;
    final BitSet pages = new BitSet();
    long bytesSent;
    boolean closed;

    private Remote(long size) {
      cached = rig.cache.addFile(device, this, Landing.JVM, size, null);
    }

    @Override
    public int read(long offset, long address, int length) {
      if (closed) {
        return UNAVAILABLE;
      }
      for (int done = 0; done < length; done += PIECE_BYTES) {
        int piece = Math.min(PIECE_BYTES, length - done);
        if (!holds(offset + done, piece)) {
          bytesSent += piece;
          serve(offset + done, piece);
          pages.set(page(offset + done), page(offset + done + piece - 1) + 1);
        }
      }
      // Bytes that only warm the page cache are never looked at, and are many.
      if (rig.cache.probe(cached, offset, length) == Outcome.LATE) {
        Memory.copy(content(offset, length), 0, address, length);
      }
      return length;
    }

    boolean holds(long offset, int length) {
      return keepsPages
          && pages.get(page(offset), page(offset + length - 1) + 1).cardinality() * BLOCK >= length;
    }

    int readRandomly(int reads) {
      return readRandomly(reads, 0, cached.size());
    }

    /** Returns how many of the reads stalled. */
    int readRandomly(int reads, long from, long length) {
      int stalls = 0;
      for (int i = 0; i < reads; i++) {
        stalls += readAt(from + random.nextLong(length / BLOCK) * BLOCK) ? 1 : 0;
      }
      return stalls;
    }

    /** Reads a block through the cache, checks it, and returns whether that stalled. */
    boolean readAt(long offset) {
      byte[] got = new byte[BLOCK];
      long start = rig.nanos();
      assertThat(rig.cache.read(cached, offset, BLOCK, got, 0, AccessObserver.NONE))
          .isEqualTo(BLOCK);
      assertThat(got).isEqualTo(content(offset, BLOCK));
      boolean stalled = rig.nanos() > start;
      rig.think(0);
      return stalled;
    }

    private int page(long offset) {
      return (int) (offset / BLOCK);
    }

    private byte[] content(long offset, int length) {
      byte[] bytes = new byte[length];
      for (int i = 0; i < length; i++) {
        bytes[i] = (byte) ((offset + i) * 0x9E3779B97F4A7C15L >>> 56);
      }
      return bytes;
    }
  }
}
