package dev.tipjar.agent.patch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class StackProbeTest {
  private static final int PROBED_BYTES = 32 << 10;
  private static final int STACK_BYTES = 256 << 10;

  private static final int STEP = 20;

  private int frames;
  private int framesWithoutRoom;

  /** The rounds take the probe from the interpreter through both compilers. */
  @Test
  void itOverflowsWellBeforeTheStackEndsHoweverItIsCompiled() throws Exception {
    Runnable probe = StackProbe.create(PROBED_BYTES);
    for (int round = 0; round < 8; round++) {
      frames = 0;
      framesWithoutRoom = 0;
      FutureTask<?> descent = new FutureTask<>(() -> descend(probe), null);
      new Thread(null, descent, "deep", STACK_BYTES).start();
      descent.get();

      // A frame of the descent takes at most about 100 bytes.
      assertThat(framesWithoutRoom)
          .as("round %d", round)
          .isBetween(PROBED_BYTES / 200, frames - 100);
      for (int call = 0; call < 5000 * round; call++) {
        probe.run();
      }
    }
  }

  private void descend(Runnable probe) {
    try {
      if (++frames % STEP == 0) {
        probe.run();
      }
    } catch (StackOverflowError e) {
      framesWithoutRoom += STEP;
    }
    try {
      descend(probe);
    } catch (StackOverflowError end) {
      // The descent is over.
    }
  }
}
