package dev.tipjar.inference.speculation;

import dev.tipjar.cache.threads.Latch;
import dev.tipjar.inference.speculation.capture.LiveFrames;
import dev.tipjar.inference.speculation.capture.Stall;
import dev.tipjar.inference.speculation.host.Host;
import dev.tipjar.inference.speculation.host.Timer;
import dev.tipjar.inference.speculation.strategy.FoundHints;
import dev.tipjar.inference.speculation.strategy.HintSearch;
import dev.tipjar.inference.speculation.strategy.Hold;
import dev.tipjar.inference.speculation.strategy.Ledger;
import dev.tipjar.inference.speculation.strategy.Reason;
import dev.tipjar.inference.speculation.strategy.Request;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Speculates for the threads of an application, one at a time, on a thread of its own. Any thread
 * may call it.
 *
 * <p>A thread that stalls while another is being served just reads: it would gain nothing by
 * queueing, and gets its turn at a later stall, since the one served is busy with its hints by
 * then.
 */
public final class Speculator implements AutoCloseable {
  /** The default for {@link #setBudgetNanos}. */
  public static final long DEFAULT_BUDGET_NANOS = 250_000_000;

  /** With less of the heap to spare, no attempt would get anywhere. */
  public static final long LEAST_SPARE_HEAP_BYTES = 2 << 20;

  private static final int MAX_FAILURES = 16;
  private static final int NEWCOMER_REST_FACTOR = 64;
  private static final long MAX_NEWCOMER_REST_NANOS = 250_000_000;

  /**
   * Told, on the speculating thread, of its work and of trouble that the application must not see.
   */
  public interface Listener {
    /** A request has been served. */
    default void served(SearchResult result) {}

    /** One request failed. */
    void failed(Throwable cause);

    /** Speculation is off for good. */
    void switchedOff(Throwable cause);
  }

  private record Job(Request request, ThreadRecord track, @Nullable FoundHints previous) {}

  private final Host host;
  private final Timer timer;
  private final Listener listener;
  private final Ledger ledger = new Ledger();

  @SuppressWarnings("ThreadLocalUsage") // A JVM has one speculator; tests have several.
  private final ThreadLocal<ThreadRecord> tracks = new ThreadLocal<>();

  private final AtomicBoolean busy = new AtomicBoolean(true);
  private final AtomicLong captures = new AtomicLong();
  private final AtomicLong restarts = new AtomicLong();
  private final AtomicLong heldNanos = new AtomicLong();
  private final Latch started = new Latch();
  private final Thread worker;
  private volatile @Nullable LiveFrames live;
  private volatile @Nullable Job job;
  private volatile @Nullable Hold serving;
  private volatile long budgetNanos = DEFAULT_BUDGET_NANOS;
  private volatile boolean closed;

  /**
   * A server may give each request a new thread, which has no failures of its own to learn from.
   */
  private volatile long newcomersRestUntilNanos;

  /** Starts the speculating thread, which gets ready in the background. */
  public Speculator(Host host, Timer timer, Listener listener, ThreadFactory threads) {
    this.timer = timer;
    newcomersRestUntilNanos = timer.nanos();
    this.host = host;
    this.listener = listener;
    worker =
        threads.newThread(
            new Runnable() {
              @Override
              public void run() {
                work();
              }
            });
    worker.start();
  }

  /** Sets how long one request may look for hints. It may take twice as long again to finish up. */
  public void setBudgetNanos(long nanos) {
    if (nanos <= 0) {
      throw new IllegalArgumentException(
          "the speculation budget must be positive, not " + nanos + " ns");
    }
    budgetNanos = nanos;
  }

  /**
   * Called by a thread that is about to stall on a read that no hint foresaw. Usually returns at
   * once; otherwise when the hints are made, the wait stops paying or it has reached {@link
   * Hold#readLimitNanos}. Speculation may then go on beside the thread.
   *
   * @return how long the thread was held
   */
  public long onStall(Stall stall) {
    long start = timer.nanos();
    if (busy.get()) {
      return waitIfBeingServed(stall, start);
    }
    ThreadRecord track = track();
    boolean newcomer = track.isNew();
    if ((newcomer && start - newcomersRestUntilNanos < 0)
        || !track.wantsHints(stall.stallNanos())
        || !submit(stall, track, start, false)) {
      return 0;
    }
    long now = timer.nanos();
    if (newcomer && track.foundNothing()) {
      newcomersRestUntilNanos =
          now + Math.min(MAX_NEWCOMER_REST_NANOS, NEWCOMER_REST_FACTOR * (now - start));
    }
    return now - start;
  }

  private long waitIfBeingServed(Stall stall, long startNanos) {
    Hold hold = serving;
    if (hold != null && hold.thread() == Thread.currentThread()) {
      if (job != null) {
        // The thread may have run out of stack just before it could wake the other.
        LockSupport.unpark(worker);
      }
      ThreadRecord track = track();
      long waited = hold.await(startNanos, track.readLimitNanos(stall.stallNanos(), budgetNanos));
      heldNanos.addAndGet(waited);
      return waited;
    }
    return 0;
  }

  /**
   * Speculates from where the calling thread is, unless it still has hints to read. The thread
   * waits for that, up to {@link Request#BUDGETS_TO_FINISH} budgets, since the program has asked.
   *
   * @return whether the thread now has hints to read
   */
  public boolean speculateNow(Stall from) {
    long start = timer.nanos();
    if (!timer.await(started, TimeUnit.NANOSECONDS.toMillis(budgetNanos))) {
      return false;
    }
    ThreadRecord track = track();
    if (!busy.get() && track.wantsHintsNow()) {
      submit(from, track, start, true);
    }
    return track.hasUnreadHints();
  }

  private ThreadRecord track() {
    ThreadRecord track = tracks.get();
    if (track == null) {
      track = new ThreadRecord();
      tracks.set(track);
    }
    return track;
  }

  /** Returns whether the request was made. */
  private boolean submit(Stall stall, ThreadRecord track, long startNanos, boolean patient) {
    LiveFrames frames = live;
    if (frames == null
        || host.spareHeapBytes() < LEAST_SPARE_HEAP_BYTES
        || !busy.compareAndSet(false, true)) {
      return false;
    }
    long budget = budgetNanos;
    long limit =
        patient
            ? Request.BUDGETS_TO_FINISH * budget
            : track.readLimitNanos(stall.stallNanos(), budget);
    Hold hold = null;
    try {
      restarts.addAndGet(track.hasUnreadHints() ? 1 : 0);
      captures.incrementAndGet();
      List<StackWalker.StackFrame> stack = frames.capture();
      Hold granted = new Hold(timer, patient ? limit : track.graceNanos());
      Request request = new Request(stall, stack, granted, budget, patient, track.foundHints());
      Job next = new Job(request, track, track.close());
      serving = granted;
      job = next;
      hold = granted;
    } finally {
      if (hold == null) {
        busy.set(false);
      }
    }
    LockSupport.unpark(worker);
    long waited = hold.await(startNanos, limit);
    track.waited(waited);
    heldNanos.addAndGet(waited);
    return true;
  }

  private void work() {
    try {
      LiveFrames frames = new LiveFrames();
      HintSearch search = new HintSearch(host, timer, frames, ledger);
      rehearse(frames);
      live = frames;
      busy.set(false);
      started.open();
      int failures = 0;
      while (!closed) {
        try {
          serveNext(search);
        } catch (RuntimeException | VirtualMachineError | LinkageError e) {
          if (++failures == MAX_FAILURES) {
            throw e;
          }
          listener.failed(e);
          search = new HintSearch(host, timer, frames, ledger);
        }
      }
    } catch (ReflectiveOperationException | RuntimeException | Error e) {
      listener.switchedOff(e);
    } finally {
      live = null;
      started.open();
      Job unserved = job;
      job = null;
      if (unserved != null) {
        unserved.request().hold().release();
      }
    }
  }

  /**
   * Loads the classes that a stalled thread needs here, so that the first does not wait for them.
   */
  private void rehearse(LiveFrames frames) {
    Stall stall = new Stall(Speculator.class, null, 0, 0, 0);
    Request request = new Request(stall, frames.capture(), new Hold(timer, 0), 0, false, false);
    Job unserved = new Job(request, new ThreadRecord(), null);
    unserved.request().hold().await(timer.nanos(), 0);
  }

  /** A method of its own, so that no frame refers to the job while the thread is idle. */
  private void serveNext(HintSearch search) throws ReflectiveOperationException {
    Job next = job;
    if (next == null) {
      // The application may interrupt every thread, and an interrupted one does not park.
      Thread.interrupted();
      LockSupport.park(this);
      return;
    }
    job = null;
    try {
      FoundHints previous = next.previous();
      if (previous != null) {
        search.settle(previous);
      }
      long cpuNanos = ledger.cpuNanos();
      long instructions = ledger.instructions();
      FoundHints foundHints = search.serve(next.request());
      next.track().receive(foundHints);
      listener.served(
          new SearchResult(
              ledger.cpuNanos() - cpuNanos,
              foundHints.isFruitful() ? foundHints.hints() : 0,
              foundHints.costShare(ledger.instructions() - instructions),
              foundHints.wasWarmingUp()));
    } finally {
      serving = null;
      busy.set(false);
      next.request().hold().release();
    }
  }

  /** Tells whether the speculating thread has got ready, or has given up. */
  public boolean hasStarted() {
    return started.isOpen();
  }

  /** Tells whether the speculating thread is starting or serving a request. */
  boolean isBusy() {
    return busy.get();
  }

  /** Returns, by name, whether each site that was tried has paid. */
  public Map<String, Boolean> verdicts() {
    return ledger.verdicts();
  }

  /** Starts from the {@link #verdicts} of earlier runs. */
  public void assume(Map<String, Boolean> verdicts) {
    ledger.assume(verdicts);
  }

  /** Returns the counters as they are now. */
  public SpeculationStats stats() {
    Map<Reason, Long> attempts = new LinkedHashMap<>();
    for (Reason reason : Reason.values()) {
      attempts.put(reason, ledger.attempts(reason));
    }
    return new SpeculationStats(
        live != null,
        captures.get(),
        restarts.get(),
        ledger.hints(),
        ledger.instructions(),
        ledger.cpuNanos(),
        heldNanos.get(),
        attempts,
        ledger.sites());
  }

  /** Ends the speculating thread once it has served the current request. */
  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(worker);
  }
}
