package dev.tipjar.it.nfs;

import static dev.tipjar.it.nfs.Scene.order;
import static dev.tipjar.it.nfs.Scene.require;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Checks that the agent keeps no file open that it has read ahead. NFS would keep such a file under
 * a hidden name when it is deleted, and its directory could not be removed.
 */
final class Holding {
  private static final int PARTS = 60;
  private static final int PARTS_READ = 30;

  /** As the guest sets it when it starts. */
  private static final int ROUND_TRIP_MILLIS = 20;

  /** Lets the reads that are under way come to their end. */
  private static final long DRAINING_MILLIS = 15 * ROUND_TRIP_MILLIS;

  private Holding() {}

  static String descriptors(Scene scene) throws Exception {
    readSomeParts(scene);
    int open = 0;
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      open += descriptor.getCanonicalPath().startsWith(scene.here + "/") ? 1 : 0;
    }
    require(open == 0, open + " descriptors are still open");
    scene.requireLookAhead();
    return "";
  }

  /** Another process on this host removes the directory. */
  static String removal(Scene scene) throws Exception {
    readSomeParts(scene);
    // Deleting one by one at the usual round trip would outlast a descriptor that is held a second.
    setRoundTrip(scene, 1);
    String complaint;
    try {
      complaint = order(Order.REMOVE, scene.here);
    } finally {
      setRoundTrip(scene, ROUND_TRIP_MILLIS);
    }
    require(complaint.isEmpty(), complaint);
    requireGone(scene.onServer);
    scene.requireLookAhead();
    return "";
  }

  /** The program reads through links, and at once deletes their targets by their own names. */
  static String linkedStore(Scene scene) throws Exception {
    order(Order.MAKE_PARTS, scene.onServer.resolve("store"), PARTS);
    order(Order.MAKE_LINKS, scene.onServer.resolve("links"), PARTS);
    scene.settle();
    Path store = scene.here.resolve("store");
    for (int i = 0; i < PARTS_READ; i++) {
      Thread.sleep(Scene.WORK_MILLIS);
      byte[] bytes = Files.readAllBytes(scene.here.resolve("links/link-" + (1000 + i)));
      Scene.requireOld(store.resolve(Contents.partName(i)), bytes);
    }
    // Those that the agent has just opened go first.
    for (int i = 0; i < PARTS; i++) {
      Files.delete(store.resolve(Contents.partName((PARTS_READ + i) % PARTS)));
      requireNoHiddenFile(scene.onServer.resolve("store"));
    }
    Files.delete(store);
    requireGone(scene.onServer.resolve("store"));
    scene.requireLookAhead();
    return "";
  }

  private static void readSomeParts(Scene scene) throws IOException, InterruptedException {
    scene.makeParts(PARTS);
    scene.readParts(PARTS_READ);
    Thread.sleep(DRAINING_MILLIS);
  }

  private static void setRoundTrip(Scene scene, int millis) throws IOException {
    String complaint = order(Order.SET_ROUND_TRIP, scene.here, millis);
    require(complaint.isEmpty(), complaint);
  }

  private static void requireNoHiddenFile(Path onServer) {
    for (String name : onServer.toFile().list()) {
      require(!name.startsWith(".nfs"), "a deleted file stayed as " + name);
    }
  }

  private static void requireGone(Path onServer) {
    String[] left = onServer.toFile().list();
    if (left != null) {
      throw new AssertionError("the directory stayed, with " + left.length + " files");
    }
  }
}
