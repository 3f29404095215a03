package dev.tipjar.agent.intercept;

import dev.tipjar.cache.threads.Latch;
import java.io.FileDescriptor;
import java.lang.ref.PhantomReference;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * One descriptor that the application opened. It refers to the descriptor weakly, so the JDK can
 * still close a leaked stream; whoever {@linkplain #borrow borrows} it holds it strongly meanwhile.
 * A stream that a finalizer has reached keeps its handle and its position, but is no longer fetched
 * for.
 */
public final class Handle extends WeakReference<FileDescriptor> {
  /** Enough to reach storage, if the first few are answered by readahead. */
  private static final int FIRST_TIMED_READS = 32;

  /** A close waits no longer for a read that is stuck, and so is long past using the number. */
  private static final long CLOSE_WAIT_MILLIS = 1000;

  private final @Nullable Object path;
  private final boolean readable;
  private final boolean writable;
  private final int number;

  /** Outlasts the weak reference, which is cleared even if a finalizer then uses the stream. */
  private final PhantomReference<FileDescriptor> lasting;

  private final long openedMillis = System.currentTimeMillis();
  private volatile @Nullable Object attachment;
  private volatile boolean locked;
  private volatile boolean mapped;
  private int borrowers;
  private @Nullable Latch lastGivenBack;
  private boolean attaching;

  // The hooks use these four directly where there may be no room on the stack for a call.
  final @Nullable Position position;
  volatile @Nullable ActiveReads active;
  volatile boolean closed;

  /** Whether an error cut the hook on its close short, so that it is still in the table. */
  volatile boolean closeCutShort;

  /** Whether the engine has heard of its end, which it must only once. */
  volatile boolean endHeard;

  /** Whether it has been asked to read into a mapping, where a copy from memory could fault. */
  volatile boolean readsIntoMappings;

  /** Kept by {@link KnownSizes}. */
  volatile long sizeAgreedAt;

  // Races on these are benign: they pick which reads are timed, and hold a first estimate.
  int passiveReads;
  int readsToTime = FIRST_TIMED_READS;
  long timedReads;
  long timedBytes;
  long timedNanos;

  /** Timed reads that were tiny, less those that were not. Races are as benign. */
  int tinySamples;

  /** Whether a read of it was slow before the engine was loaded. */
  volatile boolean stalled;

  Handle(FileDescriptor fd, @Nullable Object path, boolean readable, boolean writable) {
    super(fd);
    number = Handles.numberOf(fd);
    lasting = new PhantomReference<>(fd, null);
    this.path = path;
    this.readable = readable;
    this.writable = writable;
    position = readable && !writable ? new Position() : null;
  }

  /** The absolute path that it was opened by, if that is known. */
  public @Nullable String path() {
    return path == null ? null : Paths.absolute(path);
  }

  /** Whether prefetches can read through it. */
  public boolean isReadable() {
    return readable;
  }

  /** Whether the application can write through it. */
  public boolean isWritable() {
    return writable;
  }

  /** Whether a lock was ever asked for through it. */
  public boolean wasLocked() {
    return locked;
  }

  /** Whether a writable mapping was ever asked for through it. */
  public boolean wasMappedForWriting() {
    return mapped;
  }

  /** When it was opened, in milliseconds since 1970. */
  public long openedMillis() {
    return openedMillis;
  }

  /** Whether a read of it was slow before the engine was loaded. */
  public boolean hasStalled() {
    return stalled;
  }

  /** The bytes of the reads that were timed, after the first stall since it became passive. */
  public long timedBytes() {
    return timedBytes;
  }

  /** How many those reads were. */
  public long timedReads() {
    return timedReads;
  }

  /** The time that those reads took. */
  public long timedNanos() {
    return timedNanos;
  }

  /** Its position; null if it is writable, since the cache never answers for those. */
  public @Nullable Position position() {
    return position;
  }

  /** The engine's side of it while its reads go through the cache. */
  public @Nullable ActiveReads active() {
    return active;
  }

  /** Sends its reads through the cache, or with null straight to the kernel. */
  public void setActive(@Nullable ActiveReads reads) {
    readsToTime = FIRST_TIMED_READS;
    timedReads = 0;
    timedBytes = 0;
    timedNanos = 0;
    active = reads;
  }

  /** Whatever the engine keeps with it. */
  public @Nullable Object attachment() {
    return attachment;
  }

  /** Sets the {@link #attachment} unless there is one, and returns the one that it has. */
  public synchronized Object attachIfAbsent(Object value) {
    Object kept = attachment == null ? value : attachment;
    attachment = kept;
    return kept;
  }

  /** Returns true once, so that a file out of scope is not examined at every slow read. */
  public synchronized boolean claimAttaching() {
    boolean first = !attaching;
    attaching = true;
    return first;
  }

  /** Whether it is closed or being closed. What a borrower read after this turned true is void. */
  public boolean isClosed() {
    return closed;
  }

  /** The descriptor, which stays open until it is given back; null if it is closed. */
  public synchronized @Nullable FileDescriptor borrow() {
    FileDescriptor fd = closed ? null : get();
    if (fd == null && !closed && (writable || locked) && !isCollected()) {
      // A finalizer may still write through it, so its file must be found out. The number could be
      // closed meanwhile, but no bytes that are read through a writer are kept.
      fd = Handles.wrap(number);
    }
    if (fd == null || !fd.valid()) {
      return null;
    }
    borrowers++;
    return fd;
  }

  /** Ends a {@link #borrow}. */
  public synchronized void giveBack(FileDescriptor fd) {
    try {
      if (--borrowers == 0 && lastGivenBack != null) {
        lastGivenBack.open();
      }
    } finally {
      reachabilityFence(fd);
    }
  }

  /** Whether it stands for this very descriptor. */
  boolean isOf(FileDescriptor fd) {
    return refersTo(fd) || lasting.refersTo(fd);
  }

  /** Whether nothing can reach the descriptor any more, not even a finalizer. */
  boolean isCollected() {
    return lasting.refersTo(null);
  }

  void markLocked() {
    locked = true;
  }

  void markMappedForWriting() {
    mapped = true;
  }

  /** Refuses new borrowers and waits for the others, lest they read whatever reuses the number. */
  void close() {
    Latch last = null;
    synchronized (this) {
      active = null;
      closed = true;
      if (borrowers > 0) {
        last = lastGivenBack != null ? lastGivenBack : new Latch();
        lastGivenBack = last;
      }
    }
    if (last != null) {
      last.await(CLOSE_WAIT_MILLIS);
    }
  }
}
