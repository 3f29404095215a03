package dev.tipjar.it.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for what another process must bring about. */
public final class Waiting {

  /** Only there to end a hang. */
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private Waiting() {}

  /** Returns once the condition holds, and fails the test if it never does. */
  public static void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      assertThat(deadline - System.nanoTime()).as("time left for %s", what).isPositive();
      Thread.sleep(30);
    }
  }
}
