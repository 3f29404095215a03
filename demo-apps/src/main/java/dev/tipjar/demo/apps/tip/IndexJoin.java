package dev.tipjar.demo.apps.tip;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Parallel;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * Joins orders to customers through a two-level index. It looks up every order first, so that it
 * knows all the customer rows before it reads one. The paper's Postgres.
 */
public final class IndexJoin {
  /** An order is a customer's key, a price and padding. */
  public static final int ORDER_BYTES = 160;

  /** A customer is a key, a discount in percent and padding. */
  public static final int CUSTOMER_BYTES = 1024;

  /**
   * An index page is a count, then that many entries. The first page has the lowest key of each
   * later one, and those have pairs of key and row number.
   */
  public static final int PAGE_BYTES = 8192;

  private record Match(int key, int price, long customerOffset) {}

  private IndexJoin() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("plain|hints|threads DIRECTORY", args);
    boolean hints = arguments.is(0, "hints");
    Path directory = arguments.path(1);
    if (arguments.is(0, "threads")) {
      joinInParallel(directory);
      return;
    }
    List<Match> matches = lookUp(directory.resolve("orders.bin"), directory.resolve("index.bin"));

    long revenue = 0;
    ByteBuffer customer = ByteBuffer.allocate(CUSTOMER_BYTES);
    try (FileChannel customers = FileChannel.open(directory.resolve("customers.bin"));
        Disclosure plan = hints ? disclose(customers, matches) : null) {
      for (Match match : matches) {
        revenue += revenue(match, Channels.readFully(customers, customer, match.customerOffset()));
      }
    }
    System.out.println(matches.size() + " orders joined, revenue " + revenue);
  }

  private static List<Match> lookUp(Path orderFile, Path indexFile) throws IOException {
    List<Match> matches = new ArrayList<>();
    ByteBuffer page = ByteBuffer.allocate(PAGE_BYTES);
    ByteBuffer order = ByteBuffer.allocate(ORDER_BYTES);
    try (InputStream orders = new BufferedInputStream(Files.newInputStream(orderFile));
        FileChannel index = FileChannel.open(indexFile)) {
      int[] lowestKeys = lowestKeys(index);
      while (orders.readNBytes(order.array(), 0, ORDER_BYTES) == ORDER_BYTES) {
        int key = order.getInt(0);
        int row = rowOf(key, Channels.readFully(index, page, leafOffset(lowestKeys, key)));
        if (row >= 0) {
          matches.add(new Match(key, order.getInt(Integer.BYTES), (long) row * CUSTOMER_BYTES));
        }
      }
    }
    return matches;
  }

  /** Each order's task reads its leaf and then its customer. */
  private static void joinInParallel(Path directory) throws IOException {
    ByteBuffer orders = ByteBuffer.wrap(Files.readAllBytes(directory.resolve("orders.bin")));
    LongAdder joined = new LongAdder();
    try (FileChannel index = FileChannel.open(directory.resolve("index.bin"));
        FileChannel customers = FileChannel.open(directory.resolve("customers.bin"))) {
      int[] lowestKeys = lowestKeys(index);
      long revenue =
          Parallel.sum(
              Parallel.chunks(orders.limit(), ORDER_BYTES),
              at -> {
                int key = orders.getInt(at.intValue());
                int row = rowOf(key, Channels.read(index, leafOffset(lowestKeys, key), PAGE_BYTES));
                if (row < 0) {
                  return 0L;
                }
                joined.increment();
                Match match =
                    new Match(
                        key,
                        orders.getInt(at.intValue() + Integer.BYTES),
                        (long) row * CUSTOMER_BYTES);
                return revenue(
                    match, Channels.read(customers, match.customerOffset(), CUSTOMER_BYTES));
              });
      System.out.println(joined + " orders joined, revenue " + revenue);
    }
  }

  private static long revenue(Match match, ByteBuffer customer) throws IOException {
    if (customer.getInt() != match.key()) {
      throw new IOException("the index is wrong about customer " + match.key());
    }
    return match.price() * (100L - customer.getInt()) / 100;
  }

  private static int[] lowestKeys(FileChannel index) throws IOException {
    ByteBuffer root = Channels.read(index, 0, PAGE_BYTES);
    int[] lowestKeys = new int[root.getInt()];
    root.asIntBuffer().get(lowestKeys);
    return lowestKeys;
  }

  private static long leafOffset(int[] lowestKeys, int key) {
    int position = Arrays.binarySearch(lowestKeys, key);
    return (1L + Math.max(0, position >= 0 ? position : -position - 2)) * PAGE_BYTES;
  }

  private static int rowOf(int key, ByteBuffer leaf) {
    for (int entries = leaf.getInt(); entries > 0; entries--) {
      int candidate = leaf.getInt();
      int row = leaf.getInt();
      if (candidate == key) {
        return row;
      }
    }
    return -1;
  }

  private static Disclosure disclose(FileChannel customers, List<Match> matches) {
    Disclosure plan = Hints.open();
    matches.forEach(match -> plan.range(customers, match.customerOffset(), CUSTOMER_BYTES));
    return plan;
  }
}
