package dev.tipjar.fuzz;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Gives a parser round after round of random input. It fails if a round throws, hangs or allocates
 * too much, and if the rounds were nearly all accepted or nearly all refused, which tests little.
 *
 * <p>{@code -Dfuzz.seed=N} picks other inputs, and {@code -Dfuzz.seconds=N} goes on for that long.
 */
public final class Fuzz {
  private static final long MAX_BYTES_PER_ROUND = 64 << 20;
  private static final long HANG_SECONDS = 60;
  private static final int RAREST_OUTCOME = 200;

  private final long seed = Long.getLong("fuzz.seed", 1);
  private final long extraNanos = TimeUnit.SECONDS.toNanos(Long.getLong("fuzz.seconds", 0));
  private final int leastRounds;
  private final Round round;
  private volatile long rounds;
  private long accepted;

  /** One input and its checks. */
  public interface Round {
    /** Returns true for a valid result, and false for the parser's own way of refusing. */
    boolean accepts(Random random) throws Exception;
  }

  private Fuzz(int leastRounds, Round round) {
    this.leastRounds = leastRounds;
    this.round = round;
  }

  /** Runs at least so many rounds, or throws {@link AssertionError} with the seed and the round. */
  public static void rounds(int count, Round round) {
    new Fuzz(count, round).supervise();
  }

  private void supervise() {
    FutureTask<Void> task = new FutureTask<>(this::loop, null);
    Thread thread = new Thread(task, "fuzz");
    thread.setDaemon(true);
    thread.start();
    for (long seen = -1; seen != rounds; ) {
      seen = rounds;
      try {
        task.get(HANG_SECONDS, TimeUnit.SECONDS);
        checkOutcomes();
        return;
      } catch (TimeoutException stillRunning) {
        // The loop's condition tells whether it has moved on.
      } catch (ExecutionException e) {
        throw new AssertionError(where() + " failed: " + e.getCause(), e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new AssertionError(where() + " was interrupted", e);
      }
    }
    AssertionError hang = new AssertionError(where() + " hangs here");
    hang.setStackTrace(thread.getStackTrace());
    throw hang;
  }

  private void loop() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    SplittableRandom seeds = new SplittableRandom(seed);
    long start = System.nanoTime();
    for (long done = 0; done < leastRounds || System.nanoTime() - start < extraNanos; done++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        accepted += round.accepts(new Random(seeds.nextLong())) ? 1 : 0;
      } catch (Exception e) {
        throw new AssertionError(e);
      }
      long allocated = threads.getCurrentThreadAllocatedBytes() - before;
      if (allocated > MAX_BYTES_PER_ROUND) {
        throw new AssertionError("it allocated " + (allocated >> 20) + " MiB");
      }
      rounds = done + 1;
    }
  }

  private void checkOutcomes() {
    String outcome = accepted + " of " + rounds + " inputs were accepted";
    if (Math.min(accepted, rounds - accepted) * RAREST_OUTCOME < rounds) {
      throw new AssertionError("too one-sided to test much: " + outcome);
    }
    if (extraNanos > 0) {
      System.out.println("fuzz.seed=" + seed + ": " + outcome);
    }
  }

  private String where() {
    return "with fuzz.seed=" + seed + ", round " + rounds;
  }
}
