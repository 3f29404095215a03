package dev.tipjar.it.nfs;

import static dev.tipjar.it.nfs.Activity.Counter.PREFETCHED_BYTES;
import static dev.tipjar.it.nfs.Activity.Counter.READS;
import static dev.tipjar.it.nfs.Activity.Counter.SERVED_BYTES;
import static dev.tipjar.it.nfs.Contents.NEW;
import static dev.tipjar.it.nfs.Contents.OLD;
import static dev.tipjar.it.nfs.Contents.readRecord;
import static dev.tipjar.it.nfs.Scene.order;
import static dev.tipjar.it.nfs.Scene.require;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.FutureTask;

/** Checks of how soon a program sees bytes that another host overwrites ahead of it. */
final class Freshness {
  private static final int READ_FIRST = 40;
  private static final int RECORDS = 60;

  private static final int PACED_RECORDS = 250;
  private static final int PACED_READ_FIRST = 100;
  private static final int RECORDS_PER_SECOND = 10;

  /** The agent may be a second ahead, and take another second to drop what it has. */
  private static final int MOST_OLD_RECORDS = 2 * RECORDS_PER_SECOND;

  /** About a second's worth, with room for hints that come in batches. */
  private static final int MOST_RECORDS_AHEAD = 3 * RECORDS_PER_SECOND;

  private Freshness() {}

  static String reopen(Scene scene) throws Exception {
    try (RandomAccessFile table = scene.openNewTable(RECORDS)) {
      readFirstRecords(table);
    }
    rewrite(scene, 0, RECORDS);
    try (RandomAccessFile table = scene.openTable()) {
      requireNew(table, READ_FIRST, RECORDS);
      requireNew(table, 0, READ_FIRST);
    }
    scene.agent.requireSome(scene.mount.promisesFreshReads() ? READS : PREFETCHED_BYTES);
    return "";
  }

  /** The file stays open, on a mount that promises more than close-to-open. */
  static String openFile(Scene scene) throws Exception {
    try (RandomAccessFile table = scene.openNewTable(RECORDS)) {
      readFirstRecords(table);
      rewrite(scene, READ_FIRST, RECORDS);
      requireNew(table, READ_FIRST, RECORDS);
    }
    scene.agent.requireNo(SERVED_BYTES);
    scene.agent.requireSome(READS);
    return "";
  }

  static String kernelAnswers(Scene scene) throws Exception {
    try (RandomAccessFile table = scene.openNewTable(RECORDS)) {
      readFirstRecords(table);
      readFirstRecords(table);
    }
    scene.agent.requireNo(SERVED_BYTES);
    scene.agent.requireSome(PREFETCHED_BYTES);
    return "";
  }

  /** A slow reader goes on while the other host overwrites all that it has yet to read. */
  static String pacedReader(Scene scene) throws Exception {
    FutureTask<String> writer =
        new FutureTask<>(() -> rewrite(scene, PACED_READ_FIRST, PACED_RECORDS));
    int readSince = 0;
    int old = 0;
    long ahead = 0;
    try (RandomAccessFile table = scene.openNewTable(PACED_RECORDS)) {
      Activity agent = new Activity(scene.setting);
      for (int i = 0; i < PACED_RECORDS; i++) {
        if (i == PACED_READ_FIRST) {
          ahead = Math.max(0, agent.count(PREFETCHED_BYTES) / Contents.RECORD_BYTES - i);
          new Thread(writer).start();
        }
        boolean written = writer.isDone();
        int version = readRecord(table, i);
        readSince += written ? 1 : 0;
        old += written && version == OLD ? 1 : 0;
        Thread.sleep(1000 / RECORDS_PER_SECOND);
      }
    }
    writer.get();
    String figures = old + " old records of " + readSince + " read after the writer closed";
    figures += ", with the agent " + ahead + " ahead";
    require(ahead <= MOST_RECORDS_AHEAD, figures);
    require(readSince > 2 * MOST_OLD_RECORDS, "the writer was too late: " + figures);
    require(old <= (scene.mount.promisesFreshReads() ? 0 : MOST_OLD_RECORDS), figures);
    scene.agent.requireSome(scene.mount.promisesFreshReads() ? READS : PREFETCHED_BYTES);
    return figures;
  }

  /** The agent has read the next file, and the program's own open must still show the change. */
  static String fileReadAhead(Scene scene) throws Exception {
    scene.makeParts(RECORDS);
    scene.readParts(READ_FIRST);
    String name = Contents.partName(READ_FIRST);
    order(Order.WRITE_PART, scene.onOtherHost.resolve(name), Contents.PART_BYTES);
    Path next = scene.here.resolve(name);
    byte[] expected = Contents.part(next, NEW, Contents.PART_BYTES);
    require(Arrays.equals(Files.readAllBytes(next), expected), "old at its first open");
    scene.requireLookAhead();
    return "";
  }

  private static void readFirstRecords(RandomAccessFile table) throws Exception {
    for (int i = 0; i < READ_FIRST; i++) {
      require(readRecord(table, i) == OLD, "record " + i + " is new before any change");
      Thread.sleep(Scene.WORK_MILLIS);
    }
  }

  private static String rewrite(Scene scene, int from, int to) throws IOException {
    return order(Order.REWRITE_RECORDS, scene.onOtherHost.resolve(Scene.TABLE), from, to);
  }

  private static void requireNew(RandomAccessFile table, int from, int to) throws IOException {
    int old = 0;
    for (int i = from; i < to; i++) {
      old += readRecord(table, i) == OLD ? 1 : 0;
    }
    require(old == 0, old + " of " + (to - from) + " records are old");
  }
}
