package dev.tipjar.demo.data;

import dev.tipjar.demo.apps.Ledger;
import dev.tipjar.demo.apps.lookup.KeySearch;
import java.io.BufferedWriter;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;

/** Datasets of one large file with a simple layout. */
public final class FlatFiles {
  private static final int KEYS_LISTED = 20_000;

  private FlatFiles() {}

  /** {@code ledger.bin}, whose links form one random cycle through each half of the file. */
  public static Dataset ledger(int records) {
    return new Dataset(
        "ledger-" + records, dir -> writeLedger(dir.resolve("ledger.bin"), records, records / 2));
  }

  /** {@code ledger.bin}, whose links form one random cycle through the whole file. */
  public static Dataset ring(int records) {
    return new Dataset(
        "ring-" + records, dir -> writeLedger(dir.resolve("ledger.bin"), records, records));
  }

  /** {@code access.log}, of about 60 bytes a line. */
  public static Dataset accessLog(int lines) {
    return new Dataset("log-" + lines, dir -> writeLog(dir.resolve("access.log"), lines));
  }

  /** {@code table.bin} for {@link KeySearch}, and {@code keys.txt}, half of which it holds. */
  public static Dataset sortedTable(int entries) {
    return new Dataset("table-" + entries, dir -> writeTable(dir, entries));
  }

  /** {@code image.bin}, a sparse file with a little noise at the start of each mebibyte. */
  public static Dataset diskImage(int mebibytes) {
    return new Dataset(
        "image-" + mebibytes, dir -> writeImage(dir.resolve("image.bin"), mebibytes));
  }

  private static void writeLedger(Path file, int records, int firstCycle) throws IOException {
    Random random = new Random(2);
    int[] links = new int[records];
    linkInCycle(links, Draws.shuffled(random, 0, firstCycle));
    linkInCycle(links, Draws.shuffled(random, firstCycle, records));
    try (OutputStream out = Draws.create(file)) {
      for (int i = 0; i < records; i++) {
        ByteBuffer record = ByteBuffer.wrap(Draws.noise(random, Ledger.RECORD_BYTES));
        record.putLong(0, (long) i * Ledger.RECORD_BYTES);
        record.putLong(Ledger.LINK_AT, (long) links[i] * Ledger.RECORD_BYTES);
        record.putLong(Ledger.AMOUNT_AT, random.nextInt(1_000_000));
        record.putInt(Ledger.CRC_AT, Ledger.crc(record));
        out.write(record.array());
      }
    }
  }

  private static void linkInCycle(int[] links, List<Integer> order) {
    for (int i = 0; i < order.size(); i++) {
      links[order.get(i)] = order.get((i + 1) % order.size());
    }
  }

  private static void writeLog(Path file, int lines) throws IOException {
    Random random = new Random(3);
    Prose prose = new Prose(3);
    int[] statuses = {200, 200, 200, 200, 200, 200, 304, 304, 404, 503};
    Instant start = Instant.parse("2026-01-01T00:00:00Z");
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (int i = 0; i < lines; i++) {
        out.write(start.plusSeconds(i / 8) + (random.nextInt(5) == 0 ? " POST" : " GET"));
        out.write(" /" + prose.word() + "/" + prose.word() + "/" + prose.word() + ".html ");
        out.write(statuses[random.nextInt(statuses.length)] + " ");
        out.write(Draws.size(random, 6000, 1.2) + "\n");
      }
    }
  }

  private static void writeTable(Path directory, int entries) throws IOException {
    Random random = new Random(4);
    byte[] padding = new byte[KeySearch.ENTRY_BYTES - 2 * Long.BYTES];
    long key = 0;
    try (DataOutputStream out = Draws.create(directory.resolve("table.bin"))) {
      for (int i = 0; i < entries; i++) {
        key += 1 + random.nextInt(3);
        out.writeLong(key);
        out.writeLong(random.nextInt(1_000_000));
        out.write(padding);
      }
    }
    List<String> keys = random.longs(KEYS_LISTED, 0, key + 1).mapToObj(Long::toString).toList();
    Files.write(directory.resolve("keys.txt"), keys);
  }

  private static void writeImage(Path file, int mebibytes) throws IOException {
    Random random = new Random(5);
    try (RandomAccessFile image = new RandomAccessFile(file.toFile(), "rw")) {
      image.setLength((long) mebibytes << 20);
      for (long i = 0; i < mebibytes; i++) {
        image.seek(i << 20);
        image.write(Draws.noise(random, 4096));
      }
    }
  }
}
