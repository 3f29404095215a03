package dev.tipjar.inference.speculation.overlay;

import dev.tipjar.inference.speculation.decode.FieldInfo;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * The memory of direct buffers, each region as a byte array of the overlay.
 *
 * <p>The application may free a buffer at any moment, and touching its address afterwards would
 * crash the JVM. So real content is fetched through {@code /proc/self/mem}, where a bad address is
 * an error. Mapped files are left unknown: reading them could stall, or reach an excluded file.
 */
public final class NativeMemory {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();

  /** Speculated allocations get addresses that no process has. */
  private static final long FIRST_INVENTED_ADDRESS = 1L << 62;

  private static final long INVENTED_SPACING = 1L << 32;

  /** A place in a region. */
  public record Place(Shadow region, int index) {}

  private final Heap heap;
  private final TreeMap<Long, Shadow> regions = new TreeMap<>();
  private long nextAddress = FIRST_INVENTED_ADDRESS;
  private @Nullable RandomAccessFile memory;

  NativeMemory(Heap heap) {
    this.heap = heap;
  }

  /** Returns the address of a new region, or unknown for an absurd size. */
  public long allocate(long size) {
    if (size < 0 || size > Integer.MAX_VALUE) {
      return Values.UNKNOWN;
    }
    nextAddress += INVENTED_SPACING;
    addRegion(nextAddress, (int) size);
    return nextAddress;
  }

  /** Finds the region that holds a whole range. */
  public @Nullable Place find(long address, long size) {
    Map.Entry<Long, Shadow> entry = regions.floorEntry(address);
    if (entry == null || size < 0 || address - entry.getKey() > entry.getValue().length - size) {
      return null;
    }
    return new Place(entry.getValue(), (int) (address - entry.getKey()));
  }

  /** Makes the memory behind a real direct buffer known. */
  void notice(Buffer view) {
    Object owner = view;
    while (owner instanceof Buffer buffer && attachment(buffer) instanceof Buffer viewed) {
      owner = viewed;
    }
    if (owner instanceof ByteBuffer buffer
        && UNSAFE.getReference(
                buffer, UNSAFE.objectFieldOffset(java.nio.MappedByteBuffer.class, "fd"))
            == null) {
      long address = UNSAFE.getLong(buffer, UNSAFE.objectFieldOffset(Buffer.class, "address"));
      if (!regions.containsKey(address)) {
        addRegion(address, buffer.capacity()).address = address;
      }
    }
  }

  private @Nullable Object attachment(Buffer buffer) {
    FieldInfo field = heap.classes.of(buffer.getClass()).field("att");
    return field == null || field.kind != 'L' || field.offset() == FieldInfo.NO_OFFSET
        ? null
        : UNSAFE.getReference(buffer, field.offset());
  }

  private Shadow addRegion(long address, int size) {
    Shadow region = new Shadow(heap.classes.of(byte[].class), null, size);
    heap.journal.charge(128);
    regions.put(address, region);
    return region;
  }

  void read(long address, long[] target, int to, int length) {
    byte[] bytes = new byte[length];
    try {
      if (memory == null) {
        memory = new RandomAccessFile("/proc/self/mem", "r");
      }
      memory.seek(address);
      memory.readFully(bytes);
      Elements.widen(bytes, 0, target, to, length);
    } catch (IOException unreadable) {
      Arrays.fill(target, to, to + length, Values.UNKNOWN);
    }
  }

  void reset() {
    regions.clear();
    nextAddress = FIRST_INVENTED_ADDRESS;
    try (RandomAccessFile open = memory) {
      memory = null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
