package dev.tipjar.it.abuse;

import java.io.File;
import java.io.RandomAccessFile;

/**
 * Fills its heap, reads while it is full, lets go and reads on. Prints how many kibibytes it got,
 * and then a checksum.
 */
public final class HeapHog {

  private static final int CHUNK_KIB = 8;

  /** A chain, because a list would need a large array. */
  private static Object[] held;

  private static int heldKib;

  private HeapHog() {}

  /**
   * Takes the directory of {@link Work}, "first" or "later" for when to fill the heap, and how many
   * kibibytes to go on trying for.
   */
  public static void main(String[] arguments) throws Exception {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, e) -> {
          held = null;
          e.printStackTrace();
          Runtime.getRuntime().halt(9);
        });
    String directory = arguments[0];
    boolean hasAgent = Work.hasAgent();
    boolean later = arguments[1].equals("later");
    int wantedKib = Integer.parseInt(arguments[2]);
    Work work = new Work();
    Thread.sleep(1);
    try (RandomAccessFile large = Work.openLarge(directory)) {
      work.stride(large, 0, 1);
      if (later) {
        work.scan(directory, 0, Work.SMALL_FILES);
        work.read(new File(directory, Work.LARGE));
      }
      fill();
      for (int round = 0; round < 100 && heldKib < wantedKib; round++) {
        Thread.sleep(300);
        fill();
      }
      // This allocates nothing, so without the agent it cannot fail.
      work.stride(large, 100, 106);
      held = null;
      System.gc();
      System.out.println(heldKib);
      work.stride(large, 200, 206);
      if (hasAgent && !later) {
        Work.awaitAgentIn("tipjar-scheduler", "loop");
      }
      work.stride(large, 300, 330);
    }
    System.out.println(work.checksum());
  }

  private static void fill() {
    try {
      while (true) {
        held = new Object[] {held, new byte[CHUNK_KIB << 10]};
        heldKib += CHUNK_KIB;
      }
    } catch (OutOfMemoryError full) {
      // That was the aim.
    }
  }
}
