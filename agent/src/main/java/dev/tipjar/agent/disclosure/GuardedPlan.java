package dev.tipjar.agent.disclosure;

import dev.tipjar.agent.engine.Plan;
import dev.tipjar.agent.intercept.EngineEntry;
import dev.tipjar.agent.observe.Carrier;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A plan as applications get it. Any thread may use it, senseless hints and those after withdrawal
 * are dropped, and nothing is thrown. Its interfaces are the ones that {@code Hints} relies on.
 */
final class GuardedPlan implements BiConsumer<@Nullable Object, long[]>, Runnable {

  /**
   * Bounds the time that entering a method can take, whatever its number of passes. It lies above
   * the cache's own limit, which therefore still counts dropped hints.
   */
  static final int MOST_HINTS_PER_ENTRY = 1 << 22;

  private final Host host;
  private @Nullable Plan plan;

  private GuardedPlan(Host host) {
    this.host = host;
  }

  static GuardedPlan open(Host host) {
    GuardedPlan guarded = new GuardedPlan(host);
    try {
      guarded.plan = host.openPlan();
    } catch (RuntimeException | Error fault) {
      report(host, fault);
    }
    return guarded;
  }

  /** Running out of heap on an application's thread is no reason to switch off. */
  static void report(Host host, Throwable fault) {
    if (!(fault instanceof OutOfMemoryError) && !EngineEntry.isHarmless(fault)) {
      host.fail(fault);
    }
    EngineEntry.passOnStop(fault);
  }

  /** Adds a range, given as offset and length, or the whole file if the array is empty. */
  @Override
  public synchronized void accept(@Nullable Object file, long[] range) {
    if (plan == null || file == null || !EngineEntry.isSafe()) {
      return;
    }
    Carrier.pin();
    try {
      if (range.length == 0) {
        plan.file(file);
      } else if (range[0] >= 0 && range[1] > 0) {
        plan.range(file, range[0], Math.min(range[1], Long.MAX_VALUE - range[0]));
      }
    } catch (RuntimeException | Error fault) {
      run();
      report(host, fault);
    } finally {
      Carrier.unpin();
    }
  }

  synchronized void addAll(Reads reads) {
    long total = Math.min(reads.passes(), MOST_HINTS_PER_ENTRY) * reads.count();
    for (int i = 0; i < Math.min(total, MOST_HINTS_PER_ENTRY) && plan != null; i++) {
      int index = i % reads.count();
      accept(reads.file(index), reads.range(index));
    }
  }

  /** Withdraws the plan. */
  @Override
  public synchronized void run() {
    Plan withdrawn = plan;
    plan = null;
    if (withdrawn == null) {
      return;
    }
    try {
      if (EngineEntry.isSafe()) {
        close(withdrawn);
      } else {
        host.closeByDeputy(withdrawn);
      }
    } catch (RuntimeException | Error fault) {
      report(host, fault);
    }
  }

  private static void close(Plan withdrawn) {
    Carrier.pin();
    try {
      withdrawn.close();
    } finally {
      Carrier.unpin();
    }
  }
}
