package dev.tipjar.inference.speculation.overlay;

import java.lang.ref.SoftReference;
import java.lang.reflect.Array;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The elements of arrays, copied a page at a time, so that a write to a large array costs little.
 * Callers check the bounds.
 */
public final class Elements {
  private static final int PAGE_SHIFT = 7;
  private static final int PAGE = 1 << PAGE_SHIFT;
  private static final int IN_PAGE = PAGE - 1;
  private static final int CELLS_BYTES = 24;
  private static final int COPY_OVERHEAD_BYTES = 56;

  /** A larger real array is read in place: it is more likely a table than a changing buffer. */
  private static final int MAX_COPIED_BYTES = 64 << 10;

  /** Shared by every page that holds nothing but unknown values, and never written. */
  static final long[] UNKNOWN_PAGE = new long[PAGE];

  static {
    Arrays.fill(UNKNOWN_PAGE, Values.UNKNOWN);
  }

  private final Heap heap;
  private final Journal journal;
  private final NativeMemory nativeMemory;
  private final long[] scratch = new long[PAGE];

  Elements(Heap heap, Journal journal, NativeMemory nativeMemory) {
    this.heap = heap;
    this.journal = journal;
    this.nativeMemory = nativeMemory;
  }

  public long get(Shadow array, int index) {
    long[] values = current(array, index);
    return values != null ? values[index & IN_PAGE] : original(array, index);
  }

  public void set(Shadow array, int index, long value) {
    writable(array, index, false)[index & IN_PAGE] = value;
  }

  /** Copies as {@code System.arraycopy} does. */
  public void copy(Shadow source, int from, Shadow target, int to, int length) {
    if (length > 0 && ((from & IN_PAGE) + length <= PAGE) && ((to & IN_PAGE) + length <= PAGE)) {
      // Decompressors make many short copies, which need no scratch page.
      long[] into = writable(target, to, false);
      long[] values = current(source, from);
      if (values != null) {
        System.arraycopy(values, from & IN_PAGE, into, to & IN_PAGE, length);
        return;
      }
    }
    boolean backward = source == target && from < to;
    for (int done = 0; done < length; ) {
      int left = length - done;
      int run =
          Math.min(
              left, backward ? ((to + left - 1) & IN_PAGE) + 1 : PAGE - ((to + done) & IN_PAGE));
      int at = backward ? left - run : done;
      read(source, from + at, scratch, run);
      System.arraycopy(
          scratch, 0, writable(target, to + at, run == PAGE), (to + at) & IN_PAGE, run);
      done += run;
    }
  }

  /** Stores {@code length} bytes from the start of {@code source}. */
  public void write(byte[] source, Shadow target, int to, int length) {
    for (int done = 0; done < length; ) {
      int at = (to + done) & IN_PAGE;
      int run = Math.min(length - done, PAGE - at);
      widen(source, done, writable(target, to + done, run == PAGE), at, run);
      done += run;
    }
  }

  public void fill(Shadow array, int from, int length, long value) {
    for (int done = 0; done < length; ) {
      int at = (from + done) & IN_PAGE;
      int run = Math.min(length - done, PAGE - at);
      if (run == PAGE && value == Values.UNKNOWN) {
        Cells page = page(array, from + done);
        if (page.values != UNKNOWN_PAGE) {
          journal.replace(page, UNKNOWN_PAGE);
        }
      } else {
        Arrays.fill(writable(array, from + done, run == PAGE), at, at + run, value);
      }
      done += run;
    }
  }

  /** Returns the content of a byte array, or null if any of it is unknown. */
  public byte @Nullable [] bytes(Shadow array) {
    byte[] bytes = new byte[array.length];
    for (int i = 0; i < bytes.length; i++) {
      long value = get(array, i);
      if (value == Values.UNKNOWN) {
        return null;
      }
      bytes[i] = (byte) value;
    }
    return bytes;
  }

  private void read(Shadow array, int from, long[] target, int length) {
    for (int done = 0; done < length; ) {
      int at = (from + done) & IN_PAGE;
      int run = Math.min(length - done, PAGE - at);
      long[] values = current(array, from + done);
      if (values != null) {
        System.arraycopy(values, at, target, done, run);
      } else {
        readOriginal(array, from + done, target, done, run);
      }
      done += run;
    }
  }

  private static long @Nullable [] current(Shadow array, int index) {
    @Nullable Cells[] pages = array.pages;
    if (pages == null) {
      return array.values;
    }
    Cells page = pages[index >> PAGE_SHIFT];
    return page == null ? null : page.values;
  }

  private Cells page(Shadow array, int index) {
    if (array.length <= PAGE) {
      return array;
    }
    @Nullable Cells[] pages = array.pages;
    if (pages == null) {
      int count = ((array.length - 1) >> PAGE_SHIFT) + 1;
      journal.charge(4L * count);
      pages = new Cells[count];
      array.pages = pages;
    }
    Cells page = pages[index >> PAGE_SHIFT];
    if (page == null) {
      journal.charge(CELLS_BYTES);
      page = new Cells();
      pages[index >> PAGE_SHIFT] = page;
    }
    return page;
  }

  private long[] writable(Shadow array, int index, boolean overwritten) {
    @Nullable Cells[] pages = array.pages;
    Cells page = pages == null ? array : pages[index >> PAGE_SHIFT];
    long[] values = (page == null || page.epoch != journal.epoch) ? null : page.values;
    return values != null ? values : newVersion(array, index, overwritten);
  }

  private long[] newVersion(Shadow array, int index, boolean overwritten) {
    Cells page = page(array, index);
    int first = index & ~IN_PAGE;
    long[] values = new long[Math.min(PAGE, array.length - first)];
    if (!overwritten && (page.values != null || array.real() != null || array.address != 0)) {
      read(array, first, values, values.length);
    }
    return journal.own(page, values);
  }

  private void readOriginal(Shadow array, int from, long[] target, int to, int length) {
    if (content(array) instanceof byte[] bytes) {
      widen(bytes, from, target, to, length);
    } else if (array.address != 0) {
      nativeMemory.read(array.address + from, target, to, length);
    } else {
      for (int i = 0; i < length; i++) {
        target[to + i] = original(array, from + i);
      }
    }
  }

  static void widen(byte[] source, int from, long[] target, int to, int length) {
    for (int i = 0; i < length; i++) {
      target[to + i] = source[from + i];
    }
  }

  /** Returns the real array as speculation sees it, or null if there is none. */
  private @Nullable Object content(Shadow array) {
    SoftReference<Object> held = array.copy;
    Object copy = held == null ? null : held.get();
    if (copy != null) {
      return copy;
    }
    Object real = array.real();
    long bytes = (long) array.length * Values.sizeOf(array.type.elementKind);
    if (real == null || bytes > MAX_COPIED_BYTES) {
      return real;
    }
    journal.charge(bytes + COPY_OVERHEAD_BYTES);
    copy = Array.newInstance(real.getClass().getComponentType(), array.length);
    System.arraycopy(real, 0, copy, 0, array.length);
    array.copy = new SoftReference<>(copy);
    return copy;
  }

  private long original(Shadow array, int index) {
    Object real = content(array);
    if (real == null) {
      return array.address == 0 ? 0 : writable(array, index, false)[index & IN_PAGE];
    }
    return switch (array.type.elementKind) {
      case 'B' -> ((byte[]) real)[index];
      case 'I' -> ((int[]) real)[index];
      case 'J' -> ((long[]) real)[index];
      case 'C' -> ((char[]) real)[index];
      case 'S' -> ((short[]) real)[index];
      case 'Z' -> Values.of(((boolean[]) real)[index]);
      case 'F' -> Float.floatToRawIntBits(((float[]) real)[index]);
      case 'D' -> Double.doubleToRawLongBits(((double[]) real)[index]);
      default -> heap.referenceTo(((Object[]) real)[index]);
    };
  }
}
