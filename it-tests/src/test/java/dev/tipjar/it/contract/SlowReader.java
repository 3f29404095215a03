package dev.tipjar.it.contract;

import static dev.tipjar.it.contract.Rewrites.isNew;
import static dev.tipjar.it.contract.Rewrites.open;
import static dev.tipjar.it.contract.Rewrites.rewriteOnServer;

import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.RandomAccessFile;
import java.util.concurrent.FutureTask;

/**
 * Another host rewrites the records ahead of a slow reader, and those that it then reads old show
 * how far ahead the agent was. It has a fork to itself, since an agent whose earlier guesses went
 * unused would hold back for that reason.
 */
public final class SlowReader {
  private static final int RECORDS_A_SECOND = 16;

  private SlowReader() {}

  /** The pauses only ever run long, and a slower reader is allowed fewer records, not more. */
  @Scenario(setUp = LargeFile.class)
  static void theAgentRunsAboutASecondAheadOfASlowReader(Scene scene) throws Exception {
    int before = 5 * RECORDS_A_SECOND;
    int allowed = 2 * RECORDS_A_SECOND;
    int end = before + 2 * allowed;
    Agent.Counter prefetches = Agent.watch("prefetches");
    FutureTask<Boolean> rewrite =
        new FutureTask<>(
            () -> {
              rewriteOnServer(scene, before, end);
              return prefetches.rises();
            });
    int old = 0;
    // One loop, and the writing on another thread, so that speculation can see past the change.
    try (RandomAccessFile file = open(scene)) {
      for (int record = 0; record < end; record++) {
        if (record == before) {
          new Thread(rewrite).start();
          rewrite.get();
        }
        old += isNew(file, record) ? 0 : 1;
        // After the change the pace no longer matters: the old records have been fetched.
        Agent.pause(record < before ? 1_000 / RECORDS_A_SECOND : 0);
      }
    }
    scene.check("records are fetched ahead", rewrite.get());
    scene.log("old records beyond two seconds' worth", Math.max(0, old - before - allowed));
  }
}
