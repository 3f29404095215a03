package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Ledger;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** {@link SampleSum} rewritten to read on many threads. */
public final class ParallelSampleSum {
  private ParallelSampleSum() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("LEDGER COUNT", args);
    Path ledger = arguments.path(0);
    long[] offsets = Ledger.sample(arguments.count(1), 0, Files.size(ledger) / Ledger.RECORD_BYTES);
    System.out.println(offsets.length + " records, total " + sum(ledger, offsets));
  }

  public static long sum(Path file, long[] offsets) throws IOException {
    try (FileChannel ledger = FileChannel.open(file)) {
      return Parallel.sum(
          Arrays.stream(offsets).boxed().toList(),
          offset -> Ledger.amount(Channels.read(ledger, offset, Ledger.RECORD_BYTES), offset));
    }
  }
}
