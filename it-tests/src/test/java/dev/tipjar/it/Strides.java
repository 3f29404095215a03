package dev.tipjar.it;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.programs.Strider;

/** One settled file that many tests read in strides, and what that prints with no agent. */
final class Strides {

  static final String FILE = "{}/input.bin";
  static final Data DATA = new Data().file("input.bin", Strider.FILE_BYTES);
  static final long BYTES_READ = 200 * 3_000;

  private static String output;

  private Strides() {}

  static Fork fork(Jdk jdk) {
    return Fork.of(jdk, Strider.class, FILE).onLocalDisk(DATA);
  }

  static String output() {
    if (output == null) {
      output = fork(Jdk.JDK_17).run().assertClean().stdout();
    }
    return output;
  }
}
