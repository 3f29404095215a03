package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Ledger;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** {@link SampleSum} rewritten to read on many threads: the work that a hint should spare. */
public final class ParallelSampleSum {
  private ParallelSampleSum() {}

  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    Arguments arguments = new Arguments("LEDGER COUNT THREADS", args);
    Path file = arguments.path(0);
    long[] offsets = Ledger.sample(arguments.count(1), 0, Files.size(file) / Ledger.RECORD_BYTES);
    ExecutorService pool = Executors.newFixedThreadPool(arguments.count(2));
    long total = 0;
    try (FileChannel ledger = FileChannel.open(file)) {
      List<Future<Long>> amounts = new ArrayList<>();
      for (long offset : offsets) {
        amounts.add(pool.submit(() -> amountAt(ledger, offset)));
      }
      for (Future<Long> amount : amounts) {
        total += amount.get();
      }
    } finally {
      pool.shutdown();
    }
    System.out.println(offsets.length + " records, total " + total);
  }

  private static long amountAt(FileChannel ledger, long offset) throws IOException {
    ByteBuffer record = ByteBuffer.allocate(Ledger.RECORD_BYTES);
    return Ledger.amount(Channels.readFully(ledger, record, offset), offset);
  }
}
