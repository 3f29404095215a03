package dev.tipjar.cache;

import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.strategy.Strategy;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;

/**
 * A device with a bandwidth, behind a kernel that may keep pages and asks for 128 KiB at a time.
 */
final class FakeMount {
  static final long MIB = 1 << 20;

  private static final int PIECE_BYTES = 128 << 10;

  long latencyNanos = 2 * MILLI;
  long seekNanos;
  long nanosPerByte = 2;
  boolean keepsPages = true;

  /** How many requests it serves at once. */
  int lanes = Integer.MAX_VALUE;

  int seeks;
  int peakInFlight;

  private final Rig rig;
  private final Device device;
  private final Random random = new Random(7);
  private final PriorityQueue<Long> lanesFreeAt = new PriorityQueue<>();
  private long freeAt;
  private long head;
  private int inFlight;

  FakeMount(Rig rig) {
    this.rig = rig;
    device = rig.cache.addDevice("link", null);
  }

  Remote file(long size) {
    return new Remote(size);
  }

  /** Takes a request, and returns when it will end. */
  private long accept(long offset, int length) {
    long start =
        lanesFreeAt.size() < lanes ? rig.nanos() : Math.max(rig.nanos(), lanesFreeAt.remove());
    seeks += offset == head ? 0 : 1;
    freeAt = Math.max(freeAt, start) + (offset == head ? 0 : seekNanos) + length * nanosPerByte;
    head = offset + length;
    lanesFreeAt.add(freeAt + latencyNanos);
    return freeAt + latencyNanos;
  }

  /** A file of any size, whose bytes follow from their offsets. */
  final class Remote implements FileSource {
    final CachedFile cached;
    final BitSet pages = new BitSet();
    final List<Strategy> strategies = new ArrayList<>();

    /** When the pieces that are on their way will arrive, by their offsets. */
    private final Map<Long, Long> arriving = new HashMap<>();

    ReadListener listener = ReadListener.NONE;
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
          fetch(offset + done, piece);
        }
      }
      // Bytes that only warm the page cache are never looked at, and are many.
      if (address != 0 && rig.cache.probe(cached, offset, length) == Outcome.LATE) {
        Memory.copy(content(offset, length), 0, address, length);
      }
      return length;
    }

    /** Like a kernel, it waits for a whole piece that is on its way rather than ask twice. */
    private void fetch(long offset, int length) {
      Long arrival = keepsPages ? arriving.get(offset - offset % PIECE_BYTES) : null;
      if (arrival != null && offset % PIECE_BYTES + length <= PIECE_BYTES) {
        rig.think(Math.max(0, arrival - rig.nanos()));
        return;
      }
      bytesSent += length;
      long ends = accept(offset, length);
      if (length == PIECE_BYTES) {
        arriving.put(offset, ends);
      }
      peakInFlight = Math.max(peakInFlight, ++inFlight);
      rig.think(ends - rig.nanos());
      inFlight--;
      arriving.remove(offset, ends);
      pages.set(page(offset), page(offset + length - 1) + 1);
    }

    /** Reads as the agent does for the application, and notes the strategies that it meets. */
    void readAsAgent(long offset, int length) {
      Strategy strategy = rig.cache.strategyOf(cached);
      if (strategies.isEmpty() || strategies.get(strategies.size() - 1) != strategy) {
        strategies.add(strategy);
      }
      if (rig.cache.passesBy(cached, offset, length)) {
        long start = rig.nanos();
        read(offset, 0, length);
        rig.cache.report(
            ReadEvent.ofKernel(
                cached,
                offset,
                length,
                Outcome.MISS,
                start,
                rig.nanos() - start,
                ReadListener.NONE));
      } else {
        assertThat(rig.cache.read(cached, offset, length, new byte[length], 0, listener))
            .isEqualTo(length);
      }
      rig.think(0);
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
      assertThat(rig.cache.read(cached, offset, BLOCK, got, 0, ReadListener.NONE)).isEqualTo(BLOCK);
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
