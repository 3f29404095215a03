package dev.tipjar.agent.intercept;

import java.io.FileDescriptor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * The open handles, by descriptor number. A look-up takes no lock, and checks the descriptor object
 * as well, since a number can be closed and reused without the hooks seeing it.
 */
public final class Handles {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long NUMBER = UNSAFE.objectFieldOffset(FileDescriptor.class, "fd");
  private static final int FIRST_OWN_NUMBER = 3;

  private volatile @Nullable Handle[] byNumber = new Handle[64];

  /** Guarded by this. */
  private final List<Handle> displaced = new ArrayList<>();

  /** The number that the kernel knows a descriptor by, or -1 once it is closed. */
  public static int numberOf(FileDescriptor fd) {
    return UNSAFE.getInt(fd, NUMBER);
  }

  /** A descriptor object for a number, which nothing will close. */
  public static FileDescriptor wrap(int number) {
    FileDescriptor fd = new FileDescriptor();
    UNSAFE.putInt(fd, NUMBER, number);
    return fd;
  }

  /** The handle of a descriptor, if its open was seen. */
  public @Nullable Handle get(@Nullable FileDescriptor fd) {
    if (fd == null) {
      return null;
    }
    Handle handle = at(numberOf(fd));
    return handle != null && handle.isOf(fd) ? handle : null;
  }

  /** The handle last opened with a number. */
  public @Nullable Handle at(int number) {
    @Nullable Handle[] table = byNumber;
    return number >= 0 && number < table.length ? table[number] : null;
  }

  /** No handle has this number or a higher one. */
  public int limit() {
    return byNumber.length;
  }

  /** All handles, among them any that were abandoned. */
  public synchronized List<Handle> all() {
    List<Handle> all = new ArrayList<>();
    for (Handle handle : byNumber) {
      if (handle != null) {
        all.add(handle);
      }
    }
    return all;
  }

  /** Removes and returns the handles whose descriptors went without the engine hearing of it. */
  public synchronized List<Handle> removeAbandoned() {
    List<Handle> abandoned = new ArrayList<>(displaced);
    displaced.clear();
    @Nullable Handle[] table = byNumber;
    for (int number = 0; number < table.length; number++) {
      Handle handle = table[number];
      if (handle != null && (handle.isCollected() || handle.closeCutShort)) {
        if (!handle.endHeard) {
          abandoned.add(handle);
        }
        table[number] = null;
      }
    }
    return abandoned;
  }

  /** Keeps a handle whose number has been reused, for {@link #removeAbandoned}. */
  synchronized void abandon(Handle handle) {
    displaced.add(handle);
  }

  /** Whether a descriptor is one that the cache may read for; 0 to 2 are shared with others. */
  static boolean isOwn(FileDescriptor fd) {
    return numberOf(fd) >= FIRST_OWN_NUMBER;
  }

  /** Sets or clears the entry of an open descriptor, and returns what was there. */
  synchronized @Nullable Handle put(FileDescriptor fd, @Nullable Handle handle) {
    int number = numberOf(fd);
    if (number < 0) {
      return null;
    }
    @Nullable Handle[] table =
        number < byNumber.length ? byNumber : Arrays.copyOf(byNumber, number * 2);
    Handle old = table[number];
    table[number] = handle;
    byNumber = table;
    return old;
  }
}
