package dev.tipjar.it.soak;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** The work of one reading thread. Every result goes before a {@link Judge}. */
final class Readers {

  static final int LONGEST_READ_BYTES = 40_000;

  /** Each byte can be a round trip. */
  private static final int LONGEST_READ_BY_BYTE = 8;

  /** Reads come in bursts, which leaves most of the processor idle. */
  private static final int READS_PER_BURST = 25;

  private static final long PAUSE_MILLIS = 80;

  /** Where nothing is prefetched, a turn would take minutes. */
  private static final long LONGEST_TURN_NANOS = 6_000_000_000L;

  private static final int SMALL_FILES_PER_TURN = 60;

  private final Layout layout;
  private final Ledger ledger;
  private final Tally tally;
  private final Random random;
  private long reads;

  Readers(Layout layout, Ledger ledger, Tally tally, Random random) {
    this.layout = layout;
    this.ledger = ledger;
    this.tally = tally;
    this.random = random;
  }

  /** Reads a large file in one form and pattern. */
  void readLargeFile() throws Exception {
    int file = random.nextInt(Layout.LARGE_FILES);
    Form form = pick(Form.values());
    Pattern pattern = pick(Pattern.values());
    int length = lengthFor(form, pattern.readBytes(random));
    long[] offsets = pattern.offsets(length, random);
    try (Disclosure plan = Hints.open()) {
      for (int i = 0; pattern == Pattern.DISCLOSED && i < offsets.length; i++) {
        plan.range(layout.path(file), offsets[i], length);
      }
      read(file, form, length, offsets);
    }
    tally.add("turns in the pattern " + pattern, 1);
  }

  /** Reads a run of small files in order, or at random after naming them. */
  void readSmallFiles() throws Exception {
    Form form = pick(Form.values());
    boolean disclosed = random.nextInt(4) == 0;
    int first = random.nextInt(Layout.LARGE_FILES, Layout.FILES - SMALL_FILES_PER_TURN);
    int[] files = new int[SMALL_FILES_PER_TURN];
    try (Disclosure plan = Hints.open()) {
      for (int i = 0; i < files.length; i++) {
        files[i] = disclosed ? random.nextInt(Layout.LARGE_FILES, Layout.FILES) : first + i;
        if (disclosed) {
          plan.file(layout.path(files[i]));
        }
      }
      int length = lengthFor(form, Layout.firstSize(first) / 2 + 1);
      for (int file : files) {
        read(file, form, length, new long[] {0, length});
      }
    }
    tally.add("turns over small files", 1);
  }

  private void read(int file, Form form, int length, long[] offsets) throws Exception {
    Judge judge = new Judge(ledger, System::nanoTime, tally, file);
    long deadline = System.nanoTime() + LONGEST_TURN_NANOS;
    try (Form.Handle handle = open(file, form, judge)) {
      byte[] bytes = new byte[length];
      for (int i = 0; handle != null && i < offsets.length && System.nanoTime() < deadline; i++) {
        judge.reading();
        int count = handle.read().at(offsets[i], bytes);
        judge.read(offsets[i], bytes, count);
        if (handle.position() != null && random.nextInt(4) == 0) {
          judge.position(handle.position().call(), offsets[i] + Math.max(0, count));
        }
        if (++reads % READS_PER_BURST == 0) {
          Thread.sleep(PAUSE_MILLIS);
          judge.reading();
          judge.length(handle.length().call());
        }
      }
    }
    tally.add("opens in the form " + form, 1);
  }

  private Form.@Nullable Handle open(int file, Form form, Judge judge) throws IOException {
    try {
      Form.Handle handle = form.open(layout.path(file));
      judge.opened();
      return handle;
    } catch (FileNotFoundException | NoSuchFileException e) {
      judge.missing();
      return null;
    }
  }

  private static int lengthFor(Form form, int wanted) {
    return form.goesByByte() ? 1 + wanted % LONGEST_READ_BY_BYTE : wanted;
  }

  private <T> T pick(T[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
