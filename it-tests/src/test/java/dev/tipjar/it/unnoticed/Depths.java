package dev.tipjar.it.unnoticed;

import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** Makes a call at every depth near the end of a thread's stack. */
final class Depths {
  /** The options that make an overflow cheap, and keep the frames of the descent at one size. */
  static final String[] JVM_OPTIONS = {
    "-XX:MaxJavaStackTraceDepth=30",
    "-XX:CompileCommand=quiet",
    "-XX:CompileCommand=exclude," + Depths.class.getName() + "::descend"
  };

  /** What {@link #attempt} returns for a call that overflowed. */
  static final long OVERFLOW = Long.MIN_VALUE;

  /** Half of this is the JVM's reserve. */
  private static final int STACK_BYTES = 192 << 10;

  /** At about 90 bytes each, these reach well past the room that the agent asks for. */
  private static final int FRAMES = 520;

  /** A call may overflow only this near the end, which is far less than the agent asks for. */
  private static final int MOST_FRAMES_LOST = 100;

  private int frames;
  private int fewestThatOverflowed = Integer.MAX_VALUE;

  interface Call {
    long make() throws Exception;
  }

  /** Prepares a call, passes it to {@link #attempt}, and checks the outcome. */
  interface Trial {
    void run(Depths depth) throws Exception;
  }

  private Depths() {}

  /** Runs a trial at each depth, from the deepest, on a thread of its own. */
  static void each(Trial trial) throws Exception {
    onSmallStack(
        () -> {
          eachOnThisThread(trial);
          return null;
        });
  }

  static void eachOnThisThread(Trial trial) throws Exception {
    Depths depth = new Depths();
    // With room first: a class of the JDK whose initialiser overflows stays broken.
    trial.run(depth);
    int end = depth.findEnd();
    for (depth.frames = end; depth.frames > end - FRAMES; depth.frames--) {
      trial.run(depth);
    }
    int lost = end - depth.fewestThatOverflowed;
    if (lost < 0 || lost > MOST_FRAMES_LOST) {
      throw new AssertionError("the last overflow was " + lost + " frames from the end");
    }
  }

  /** Makes a call at the greatest depth at which it succeeds. */
  static void deepest(Call call) throws Exception {
    onSmallStack(
        () -> {
          Depths depth = new Depths();
          depth.frames = depth.findEnd();
          while (depth.attempt(call) == OVERFLOW) {
            depth.frames--;
          }
          return null;
        });
  }

  /** The call's result at the current depth, or {@link #OVERFLOW}. */
  long attempt(Call call) throws Exception {
    try {
      return descend(frames, call);
    } catch (StackOverflowError | InternalError e) {
      // The JDK wraps an overflow in its reflective calls.
      if (e instanceof InternalError && !(e.getCause().getCause() instanceof StackOverflowError)) {
        throw e;
      }
      fewestThatOverflowed = Math.min(fewestThatOverflowed, frames);
      return OVERFLOW;
    }
  }

  private static void onSmallStack(Callable<?> work) throws Exception {
    FutureTask<?> task = new FutureTask<>(work);
    new Thread(null, task, "deep", STACK_BYTES).start();
    task.get();
  }

  private int findEnd() throws Exception {
    int fits = 0;
    for (int step = 1 << 16; step > 0; step /= 2) {
      frames = fits + step;
      fits = attempt(() -> 0) == OVERFLOW ? fits : frames;
    }
    fewestThatOverflowed = Integer.MAX_VALUE;
    return fits + 1;
  }

  private static long descend(int frames, Call call) throws Exception {
    return frames <= 0 ? call.make() : descend(frames - 1, call);
  }
}
