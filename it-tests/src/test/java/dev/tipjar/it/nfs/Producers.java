package dev.tipjar.it.nfs;

import static dev.tipjar.it.nfs.Activity.Counter.FILES_OPENED_AHEAD;
import static dev.tipjar.it.nfs.Activity.Counter.READS;
import static dev.tipjar.it.nfs.Contents.PART_BYTES;
import static dev.tipjar.it.nfs.Scene.order;
import static dev.tipjar.it.nfs.Scene.require;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Checks that a program which first asks for a file after another host has finished it finds it
 * whole. An early look-up would have left a missing name or an old size in the kernel.
 */
final class Producers {
  private static final int PARTS = 40;
  private static final int PARTS_READ_FIRST = 30;
  private static final int STUB_BYTES = 10;
  private static final int FINISHED_BYTES = PART_BYTES + 1000;

  private enum Found {
    WHOLE,
    MISSING,
    OLD_SIZE,
    OLD_BYTES
  }

  private Producers() {}

  /** Only running the program ahead can foresee these names. */
  static String newHashedParts(Scene scene) throws Exception {
    return consume(scene, false);
  }

  static String newNumberedParts(Scene scene) throws Exception {
    return consume(scene, true);
  }

  static String growingHashedParts(Scene scene) throws Exception {
    makeStubs(scene, false);
    return consume(scene, false);
  }

  static String growingNumberedParts(Scene scene) throws Exception {
    makeStubs(scene, true);
    return consume(scene, true);
  }

  /** The agent may look ahead in a quiet directory, but not for the name after the last. */
  static String partAfterTheLast(Scene scene) throws Exception {
    scene.makeParts(PARTS_READ_FIRST);
    scene.readParts(PARTS_READ_FIRST);
    finishAndRead(scene, PARTS_READ_FIRST + 1);
    scene.requireLookAhead();
    return "";
  }

  /** This is the risk that remains by default, and that {@code consistency=strict} removes. */
  static String quietPartsRewritten(Scene scene) throws Exception {
    scene.makeParts(PARTS);
    scene.readParts(PARTS_READ_FIRST);
    finishAndRead(scene, PARTS);
    scene.agent.requireNo(FILES_OPENED_AHEAD);
    scene.agent.requireSome(READS);
    return "";
  }

  private static void finishAndRead(Scene scene, int end) throws IOException {
    Map<Found, Integer> counts = new EnumMap<>(Found.class);
    for (int i = PARTS_READ_FIRST; i < end; i++) {
      String name = Contents.partName(i);
      order(Order.WRITE_PART, scene.onOtherHost.resolve(name), FINISHED_BYTES);
      counts.merge(look(scene.here.resolve(name)), 1, Integer::sum);
    }
    requireWhole(counts);
  }

  private static void makeStubs(Scene scene, boolean numbered) throws IOException {
    for (int i = 0; i < PARTS; i++) {
      order(Order.WRITE_PART, scene.onServer.resolve(name(i, numbered)), STUB_BYTES);
    }
  }

  /** For each part: waits for the producer, makes a read that no history foresees, and reads it. */
  private static String consume(Scene scene, boolean numbered) throws Exception {
    order(Order.MAKE_TABLE, scene.onServer.resolve(Scene.TABLE), 0, 0);
    Map<Found, Integer> counts = new EnumMap<>(Found.class);
    ExecutorService producer = Executors.newSingleThreadExecutor();
    try (RandomAccessFile index = scene.openTable()) {
      for (int i = 0; i < PARTS; i++) {
        String name = name(i, numbered);
        Path made = scene.onOtherHost.resolve(name);
        producer.submit(() -> order(Order.WRITE_PART, made, FINISHED_BYTES)).get();
        index.seek(Math.floorMod(name(i, false).hashCode(), 1 << 19) * 4096L);
        index.readFully(new byte[256]);
        counts.merge(look(scene.here.resolve(name)), 1, Integer::sum);
      }
    } finally {
      producer.shutdown();
    }
    requireWhole(counts);
    scene.agent.requireSome(READS);
    return "";
  }

  private static String name(int part, boolean numbered) {
    return numbered ? Contents.partName(part) : Long.toHexString(part * 0x9E3779B97F4A7C15L);
  }

  /** Asks for the size first, since an open would have the kernel forget an old one. */
  private static Found look(Path part) throws IOException {
    try {
      long size = Files.size(part);
      byte[] bytes = Files.readAllBytes(part);
      if (!Arrays.equals(bytes, Contents.part(part, Contents.NEW, FINISHED_BYTES))) {
        return Found.OLD_BYTES;
      }
      return size == FINISHED_BYTES ? Found.WHOLE : Found.OLD_SIZE;
    } catch (NoSuchFileException e) {
      return Found.MISSING;
    }
  }

  private static void requireWhole(Map<Found, Integer> counts) {
    require(counts.keySet().equals(Set.of(Found.WHOLE)), "finished parts were " + counts);
  }
}
