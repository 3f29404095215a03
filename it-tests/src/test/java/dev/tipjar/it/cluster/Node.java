package dev.tipjar.it.cluster;

import static dev.tipjar.it.harness.Waiting.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Project;
import dev.tipjar.wire.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A node process on loopback. */
final class Node {
  private static final List<String> JAVA =
      List.of(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-jar",
          Project.ROOT.resolve("cluster/target/tipjar-node.jar").toString());

  /** Below the ephemeral ports, and apart from those of another build on this machine. */
  private static int nextPort = 20_000 + (int) (ProcessHandle.current().pid() % 100) * 100;

  final Endpoint endpoint;
  private final Process process;
  private final Path log = Project.newDirectory("node").resolve("log");

  /** Starts one, behind the words of a wrapper if there are any. */
  Node(List<String> wrapper, Endpoint endpoint, List<String> options) throws IOException {
    this.endpoint = endpoint;
    List<String> command =
        Stream.of(wrapper, JAVA, List.of("--listen", endpoint.toString()), options)
            .flatMap(List::stream)
            .toList();
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  static Path keygen() throws IOException, InterruptedException {
    Path key = Project.newDirectory("key").resolve("key");
    List<String> command = new ArrayList<>(JAVA);
    command.addAll(List.of("keygen", key.toString()));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    return key;
  }

  /** The first of ten ports that nothing listens on. */
  static Endpoint freeEndpoint() {
    while (true) {
      int first = nextPort += 10;
      try {
        for (int port = first; port < first + 10; port++) {
          new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
        }
        return new Endpoint("127.0.0.1", first);
      } catch (IOException taken) {
        assertThat(first).as("the last port tried").isLessThan(32_000);
      }
    }
  }

  void awaitReady() throws Exception {
    await("'ready' in " + log, () -> Files.readString(log).contains("ready") || !process.isAlive());
    assertThat(process.isAlive()).as("alive after %s", Files.readString(log)).isTrue();
  }

  /** Its JVM, inside any wrapper. */
  ProcessHandle jvm() {
    return process
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("/java"))
        .findFirst()
        .orElse(process.toHandle());
  }

  void signal(String name) throws IOException, InterruptedException {
    String kill = "kill -" + name + " " + jvm().pid();
    assertThat(new ProcessBuilder("sh", "-c", kill).start().waitFor()).isZero();
  }

  void kill() throws InterruptedException {
    if (process.isAlive()) {
      jvm().destroyForcibly();
      process.waitFor();
    }
  }

  /** Its sockets, as the protocol, the local address, the remote one and the state. */
  List<List<String>> sockets() throws IOException {
    Path proc = Path.of("/proc/" + jvm().pid());
    List<String> open = new ArrayList<>();
    try (Stream<Path> descriptors = Files.list(proc.resolve("fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          open.add(Files.readSymbolicLink(descriptor).toString());
        } catch (IOException closedMeanwhile) {
          open.add("");
        }
      }
    }
    List<List<String>> sockets = new ArrayList<>();
    for (String table : List.of("tcp", "tcp6", "udp", "udp6")) {
      Path file = proc.resolve("net/" + table);
      for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
        String[] fields = line.trim().split("\\s+", -1);
        if (open.contains("socket:[" + fields[9] + "]")) {
          sockets.add(List.of(table, fields[1], fields[2], fields[3]));
        }
      }
    }
    return sockets;
  }
}
