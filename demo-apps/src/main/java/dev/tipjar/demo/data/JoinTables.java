package dev.tipjar.demo.data;

import dev.tipjar.demo.apps.tip.IndexJoin;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** The two tables and the index of {@link IndexJoin}. Four orders in five have a customer. */
public final class JoinTables {
  private static final int LEAF_ENTRIES = IndexJoin.PAGE_BYTES / (2 * Integer.BYTES) - 1;

  private JoinTables() {}

  public static Dataset of(int orders, int customers) {
    return new Dataset("join-" + orders + "-" + customers, dir -> write(dir, orders, customers));
  }

  /** The customer in {@code rows.get(n)} has the key {@code 2n}, so an odd key matches none. */
  private static void write(Path directory, int orders, int customers) throws IOException {
    Random random = new Random(14);
    List<Integer> rows = Draws.shuffled(random, 0, customers);
    int[] keys = new int[customers];
    for (int n = 0; n < customers; n++) {
      keys[rows.get(n)] = 2 * n;
    }
    try (OutputStream out = Draws.create(directory.resolve("customers.bin"))) {
      for (int key : keys) {
        out.write(row(random, IndexJoin.CUSTOMER_BYTES, key, random.nextInt(30)));
      }
    }
    try (OutputStream out = Draws.create(directory.resolve("orders.bin"))) {
      for (int i = 0; i < orders; i++) {
        int key = 2 * random.nextInt(customers) + (random.nextInt(5) == 0 ? 1 : 0);
        out.write(row(random, IndexJoin.ORDER_BYTES, key, random.nextInt(100_000)));
      }
    }
    writeIndex(directory.resolve("index.bin"), rows);
  }

  private static byte[] row(Random random, int length, int key, int value) {
    byte[] row = Draws.noise(random, length);
    ByteBuffer.wrap(row).putInt(key).putInt(value);
    return row;
  }

  private static void writeIndex(Path file, List<Integer> rows) throws IOException {
    int leaves = (rows.size() + LEAF_ENTRIES - 1) / LEAF_ENTRIES;
    ByteBuffer index = ByteBuffer.allocate((1 + leaves) * IndexJoin.PAGE_BYTES);
    index.putInt(0, leaves);
    for (int leaf = 0; leaf < leaves; leaf++) {
      int first = leaf * LEAF_ENTRIES;
      int end = Math.min(rows.size(), first + LEAF_ENTRIES);
      index.putInt((1 + leaf) * Integer.BYTES, 2 * first);
      index.position((1 + leaf) * IndexJoin.PAGE_BYTES).putInt(end - first);
      for (int n = first; n < end; n++) {
        index.putInt(2 * n).putInt(rows.get(n));
      }
    }
    Files.write(file, index.array());
  }
}
