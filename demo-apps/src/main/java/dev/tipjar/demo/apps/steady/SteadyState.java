package dev.tipjar.demo.apps.steady;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/** Repeats a pass of reads, and reports on standard error what one read costs once warmed up. */
public final class SteadyState {
  /** Of the median pass, so that the passes which another process interrupted do not count. */
  public static final String NANOS_PER_READ = "nanosPerRead";

  /** The median of each pass's time over that of the {@link Yardstick} just after it. */
  public static final String RELATIVE_TIME = "relativeTime";

  /** What the reading thread allocated, over all the timed passes. */
  public static final String ALLOCATED_BYTES_PER_READ = "allocatedBytesPerRead";

  private static final int LEAST_PASSES = 3;
  private static final int MOST_PASSES = 10_000;

  private final Pass pass;
  private final long checksum;
  private final long[] passNanos = new long[MOST_PASSES];
  private final double[] relativeTimes = new double[MOST_PASSES];

  /** The same reads each time. */
  interface Pass {
    /** Returns a checksum of what was read. */
    long run() throws IOException;
  }

  private SteadyState(Pass pass) throws IOException {
    this.pass = pass;
    this.checksum = pass.run();
  }

  /** Warms up for {@code millis}, times as long again, and returns the checksum of a pass. */
  static long measure(Pass pass, long readsInPass, int millis) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    SteadyState state = new SteadyState(pass);
    try (Yardstick yardstick = new Yardstick()) {
      state.repeat(millis, yardstick);
      long allocatedBefore = threads.getCurrentThreadAllocatedBytes();
      int passes = state.repeat(millis, yardstick);
      double allocatedBytes = (double) (threads.getCurrentThreadAllocatedBytes() - allocatedBefore);
      Arrays.sort(state.passNanos, 0, passes);
      report(NANOS_PER_READ, (double) state.passNanos[passes / 2] / readsInPass);
      report(ALLOCATED_BYTES_PER_READ, allocatedBytes / passes / readsInPass);
      Arrays.sort(state.relativeTimes, 0, passes);
      report(RELATIVE_TIME, state.relativeTimes[passes / 2]);
    }
    return state.checksum;
  }

  /** Returns how many passes it made. */
  private int repeat(int millis, Yardstick yardstick) throws IOException {
    long leftNanos = millis * 1_000_000L;
    int passes = 0;
    while (passes < LEAST_PASSES || (leftNanos > 0 && passes < MOST_PASSES)) {
      long startNanos = System.nanoTime();
      if (pass.run() != checksum) {
        throw new IOException("two passes over the same file read different bytes");
      }
      passNanos[passes] = System.nanoTime() - startNanos;
      relativeTimes[passes] = (double) passNanos[passes] / yardstick.nanos();
      passes++;
      leftNanos -= System.nanoTime() - startNanos;
    }
    return passes;
  }

  private static void report(String figure, double value) {
    System.err.println("measured: " + figure + "=" + value);
  }
}
