package dev.tipjar.demo.apps.hinted;

import dev.tipjar.Disclosure;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Ledger;
import dev.tipjar.demo.apps.chase.PointerChase;
import dev.tipjar.demo.apps.lookup.ParallelSampleSum;
import dev.tipjar.demo.apps.lookup.SampleSum;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * One thread samples a ledger's second half, and may disclose it or read it in parallel. Another
 * follows the links in the first half, and has nothing to disclose. The second thread's time goes
 * to standard error.
 */
public final class TwoThreads {
  public static final String CHASER_SECONDS = "chaserSeconds";

  private TwoThreads() {}

  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    Arguments arguments = new Arguments("plain|hints|threads LEDGER COUNT HOPS", args);
    boolean hints = arguments.is(0, "hints");
    Path ledger = arguments.path(1);
    long records = Files.size(ledger) / Ledger.RECORD_BYTES;
    long[] offsets = Ledger.sample(arguments.count(2), records / 2, records);
    int hops = arguments.count(3);

    FutureTask<Long> chase = new FutureTask<>(() -> timedChase(ledger, hops));
    new Thread(chase, "chaser").start();
    long sampled;
    try (Disclosure plan = hints ? PlannedSampleSum.disclose(ledger, offsets) : null) {
      sampled =
          arguments.is(0, "threads")
              ? ParallelSampleSum.sum(ledger, offsets)
              : SampleSum.sum(ledger, offsets);
    }
    System.out.println("sample total " + sampled + ", chain total " + chase.get());
  }

  private static long timedChase(Path ledger, int hops) throws IOException {
    long startNanos = System.nanoTime();
    long total = PointerChase.follow(ledger, hops);
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    System.err.println("measured: " + CHASER_SECONDS + "=" + seconds);
    return total;
  }
}
