package dev.tipjar.demo.bench.cluster;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Node processes on loopback, each over a slow disk of its own. */
public final class Nodes implements Closeable {
  static final int MOST = 4;

  private static final int FIRST_PORT = 17_800;
  private static final int PORTS_PER_NODE = 10;
  private static final long START_SECONDS = 120;

  /** Lets segments move and the compiler finish, which on few cores would slow the next run. */
  private static final long SETTLING_MILLIS = 2_000;

  private final Path onSlow;
  private final List<String> java;
  private final Path scratch;
  private final List<Process> running = new ArrayList<>();
  private final int firstPort = freePorts();
  private int started;

  /** Prepares to start nodes whose key and logs go in {@code scratch}. */
  public Nodes(Path onSlow, Path java, Path nodeJar, Path scratch) throws IOException {
    this.onSlow = onSlow;
    this.java = List.of(java.toString(), "-XX:+UseSerialGC", "-jar", nodeJar.toString());
    this.scratch = scratch;
  }

  Path scratch() {
    return scratch;
  }

  /** The options that join an agent to them, but for the export. */
  List<String> agentOptions() {
    return List.of("cluster=" + address(0), "cluster-key=" + key());
  }

  /**
   * Starts nodes until there are so many.
   *
   * @param exports by name, the directories under {@code disk} that each node serves
   */
  void growTo(int count, Path disk, Map<String, String> exports)
      throws IOException, InterruptedException {
    if (running.size() >= count) {
      return;
    }
    if (!Files.exists(key())) {
      List<String> keygen = new ArrayList<>(java);
      keygen.addAll(List.of("keygen", key().toString()));
      if (new ProcessBuilder(keygen).inheritIO().start().waitFor() != 0) {
        throw new IOException("keygen failed");
      }
    }
    while (running.size() < count) {
      List<String> line = new ArrayList<>(List.of("" + onSlow, Work.DISK.profile(), "" + disk));
      line.addAll(java);
      line.addAll(List.of("--listen", address(running.size()), "--join", address(0)));
      line.addAll(List.of("--key", key().toString()));
      exports.forEach((name, place) -> line.addAll(List.of("--export", name + "={}/" + place)));
      Path log = scratch.resolve("node-" + ++started + ".log");
      Process node =
          new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(log.toFile()).start();
      running.add(node);
      awaitReady(node, log);
    }
    Thread.sleep(SETTLING_MILLIS);
  }

  /** Sends SIGKILL to the newest node's JVM. Its wrapper then unmounts its disk. */
  void killLast() throws InterruptedException {
    Process node = running.remove(running.size() - 1);
    node.children()
        .filter(child -> child.info().command().orElse("").endsWith("/java"))
        .forEach(ProcessHandle::destroyForcibly);
    if (!node.waitFor(5, TimeUnit.SECONDS)) {
      node.descendants().forEach(ProcessHandle::destroy);
      node.destroy();
    }
  }

  @Override
  public void close() {
    try {
      while (!running.isEmpty()) {
        killLast();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Path key() {
    return scratch.resolve("cluster.key");
  }

  private String address(int node) {
    return "127.0.0.1:" + (firstPort + node * PORTS_PER_NODE);
  }

  private static void awaitReady(Process node, Path log) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(START_SECONDS);
    while (!Files.readString(log).contains("tipjar-node ready")) {
      if (node.waitFor(50, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
        throw new IOException("a node did not start:\n" + Files.readString(log));
      }
    }
  }

  private static int freePorts() throws IOException {
    int block = MOST * PORTS_PER_NODE;
    for (int first = FIRST_PORT; first < FIRST_PORT + 20 * block; first += block) {
      if (areFree(first, first + block)) {
        return first;
      }
    }
    throw new IOException("no " + block + " free ports on loopback from " + FIRST_PORT);
  }

  private static boolean areFree(int from, int to) {
    try {
      for (int port = from; port < to; port++) {
        new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
      }
      return true;
    } catch (IOException taken) {
      return false;
    }
  }
}
