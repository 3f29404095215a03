package dev.tipjar.cache.threads;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A thread that holds a monitor, so that the application's threads can wait by trying to enter it.
 *
 * <p>Java has no other wait that leaves a thread as it was. {@code Object.wait} and {@code sleep}
 * clear the interrupt flag, which others can see, and which on a virtual thread takes a lock that
 * an interrupter may hold while it waits for that thread. Parking uses up a permit meant for the
 * application. Entering a monitor does neither, but has no time limit, so the keeper does the timed
 * wait and then lets go. The price is one more switch of threads for each wait.
 *
 * <p>Each monitor, a {@link Gate}, is used once. Threads that wait at the same time get different
 * keepers while there are enough, and otherwise wake together and test their conditions again. A
 * waiter registers nothing that it must take back, so it may be stopped at any point.
 */
public final class Gatekeeper implements Runnable {
  private static final int MOST_KEEPERS = 16;

  /** No gate with a thread at it stays closed for longer. */
  private static final long LONGEST_CLOSED_NANOS = 100_000_000;

  /** It looks this often unasked, in case a thread overflowed its stack while waking it. */
  private static final long IDLE_NANOS = 1_000_000_000;

  private static final long RETRY_NANOS = 1_000_000_000;

  /** The latest gate of each keeper. */
  private static final AtomicReferenceArray<@Nullable Gate> GATES =
      new AtomicReferenceArray<>(MOST_KEEPERS);

  private static volatile @Nullable ThreadFactory threads;
  private static volatile int allowed = 1;
  private static volatile int started;
  private static volatile boolean wantsAnother;

  /** Guarded by the class. */
  private static long nextStartNanos = System.nanoTime();

  private final int index;

  private Gatekeeper(int index) {
    this.index = index;
  }

  /** Says where keepers come from and raises their limit, and starts the first. */
  public static synchronized void start(ThreadFactory factory, int most) {
    threads = factory;
    allowed = Math.max(allowed, Math.min(MOST_KEEPERS, most));
    startIfThereAre(0);
  }

  /** A gate to wait at. Null, after giving way to other threads, if none is closed just now. */
  @SuppressWarnings("ThreadPriorityCheck") // A keeper is a few steps from closing its next gate.
  static @Nullable Gate closedGate() {
    int count = started;
    int closed = 0;
    Gate shared = null;
    for (int i = 0; i < count; i++) {
      Gate gate = GATES.get(i);
      if (gate != null && !gate.opening) {
        if (!gate.taken) {
          return gate;
        }
        closed++;
        // Each is as likely as any other.
        shared = (System.nanoTime() >>> 8) % closed == 0 ? gate : shared;
      }
    }
    if (count == 0) {
      startIfThereAre(0);
    } else if (closed == count && count < allowed) {
      wantsAnother = true;
    }
    if (shared == null) {
      Thread.yield();
    }
    return shared;
  }

  /** Opens the gates of the keepers whose bits are set. */
  static void openGates(int keeperBits) {
    for (int bits = keeperBits; bits != 0; bits &= bits - 1) {
      Gate gate = GATES.get(Integer.numberOfTrailingZeros(bits));
      if (gate != null && !gate.opening) {
        gate.opening = true;
        LockSupport.unpark(gate.keeper);
      }
    }
  }

  private static void startAnotherIfWanted() {
    if (wantsAnother) {
      wantsAnother = false;
      startIfThereAre(started);
    }
  }

  private static synchronized void startIfThereAre(int count) {
    if (started != count || count >= allowed || System.nanoTime() - nextStartNanos < 0) {
      return;
    }
    try {
      newThread(new Gatekeeper(count)).start();
      started = count + 1;
    } catch (OutOfMemoryError noThread) {
      nextStartNanos = System.nanoTime() + RETRY_NANOS;
    }
  }

  private static Thread newThread(Runnable task) {
    ThreadFactory factory = threads;
    if (factory != null) {
      return factory.newThread(task);
    }
    Thread thread = new Thread(task, "gatekeeper");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  @SuppressWarnings("removal") // An application that stops every thread does not mean this one.
  public void run() {
    boolean busy = false;
    while (true) {
      try {
        // While threads keep coming it wakes by itself, so that they need not tell it of a limit.
        Gate gate = new Gate(index, busy ? LONGEST_CLOSED_NANOS / 2 : IDLE_NANOS);
        keep(gate);
        busy = gate.taken;
      } catch (OutOfMemoryError | ThreadDeath e) {
        pause(LONGEST_CLOSED_NANOS / 10);
      }
    }
  }

  private void keep(Gate gate) {
    synchronized (gate) {
      try {
        GATES.set(index, gate);
        startAnotherIfWanted();
        for (long left = gate.nanosLeft(); left > 0; left = gate.nanosLeft()) {
          pause(left);
        }
      } finally {
        gate.opening = true;
      }
    }
  }

  private static void pause(long nanos) {
    // An application that interrupts every thread must not set this one spinning.
    Thread.interrupted();
    LockSupport.parkNanos(nanos);
  }

  /** A monitor that its keeper holds until it is told to let go, or until a time. */
  static final class Gate {
    private final Thread keeper = Thread.currentThread();
    private final int keeperIndex;
    private final AtomicLong opensAtNanos;
    private volatile boolean taken;
    private volatile boolean opening;

    private Gate(int keeperIndex, long closedNanos) {
      this.keeperIndex = keeperIndex;
      opensAtNanos = new AtomicLong(System.nanoTime() + closedNanos);
    }

    int keeperBit() {
      return 1 << keeperIndex;
    }

    /** Waits until it opens, which it does within the given time. */
    void pass(long nanos) {
      taken = true;
      long latest = System.nanoTime() + Math.min(nanos, LONGEST_CLOSED_NANOS);
      for (long planned = opensAtNanos.get(); planned - latest > 0; planned = opensAtNanos.get()) {
        if (opensAtNanos.compareAndSet(planned, latest)) {
          LockSupport.unpark(keeper);
        }
      }
      synchronized (this) {
        // Getting in is the wait.
        opening = true;
      }
    }

    private long nanosLeft() {
      return opening ? 0 : opensAtNanos.get() - System.nanoTime();
    }
  }
}
