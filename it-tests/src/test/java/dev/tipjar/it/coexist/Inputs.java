package dev.tipjar.it.coexist;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The files that {@link MixedReads} reads, and what it prints with no agent. */
final class Inputs {

  /** Loads the engine before {@code main}, so that no program can end before it is at work. */
  static final String AT_ONCE = "slow=0";

  static final Data DATA = write();
  static final String OUTPUT = output();

  private Inputs() {}

  /** A program that gets the directory as its first argument. */
  static Fork fork(Jdk jdk, Class<?> main) {
    return Fork.of(jdk, main, "{}").onSlowOrLocal("nas", DATA);
  }

  private static Data write() {
    Data data = new Data().file(MixedReads.TABLE, MixedReads.TABLE_BYTES);
    for (int index = 10; index < 40; index++) {
      data.file(MixedReads.SMALL + "/" + index, 9_000);
    }
    return data;
  }

  private static String output() {
    try {
      return MixedReads.checksum(DATA.directory().toString()) + "\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
