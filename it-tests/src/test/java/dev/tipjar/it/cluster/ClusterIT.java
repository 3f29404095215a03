package dev.tipjar.it.cluster;

import static dev.tipjar.it.cluster.Testbed.LARGE_BYTES;
import static dev.tipjar.it.cluster.Testbed.SMALL_BYTES;
import static dev.tipjar.it.cluster.Testbed.count;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.harness.SlowFs;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Message.Reason;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.LongStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** All these share one cluster, so those that change its membership come last. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
  private static final String SMALL_CACHE = "cache=512k";
  private static final int LATE = Order.DEFAULT + 1;

  private Testbed bed;

  @BeforeAll
  void startNodes() throws Exception {
    SlowFs.assumeAvailable();
    bed = new Testbed();
    for (String name : List.of("hinted", "strided", "tls", "frozen", "killed", "faulty")) {
      bed.data.file(name, LARGE_BYTES);
    }
    for (String name : List.of("watched", "scanned", "edited", "copied", "miscopied")) {
      bed.data.file(name, SMALL_BYTES);
    }
    bed.copies.file("copied", SMALL_BYTES);
    Path lookalike = bed.copies.directory().resolve("miscopied");
    byte[] bytes = Data.bytes("miscopied", SMALL_BYTES);
    bytes[SMALL_BYTES - 1] ^= 1;
    FileTime mtime = Files.getLastModifiedTime(bed.data.directory().resolve("miscopied"));
    Files.setLastModifiedTime(Files.write(lookalike, bytes), mtime);
    bed.start();
  }

  @AfterAll
  void stopNodes() throws InterruptedException {
    if (bed != null) {
      bed.close();
    }
  }

  @Test
  void disclosedReadsComeFromEveryNodesDiskAndTheLocalOne() throws Exception {
    Run run = bed.run("hinted", "cache=8m", "nodes:3", "plan:600", "read:600").assertClean();
    assertThat(bed.nodes).allMatch(node -> count(run, node, "diskBytes") > 0);
    assertThat(count(run, "fetchedBytes")).isGreaterThan(run.traffic().bytes());
    assertThat(count(run, "storageBytes")).isPositive();
  }

  @Test
  void statusShowsTheCountersAndTheNodesOfARunningProgram() throws Exception {
    List<String> shown = new ArrayList<>();
    Testbed.Action ask =
        () -> {
          ProcessHandle program =
              ProcessHandle.current()
                  .descendants()
                  .filter(process -> process.info().command().orElse("").endsWith("/java"))
                  .filter(process -> process.info().commandLine().orElse("").contains("/watched"))
                  .findFirst()
                  .orElseThrow();
          String jar = Project.AGENT_JAR.toString();
          shown.add(
              Fork.java(Jdk.JDK_17, "-jar", jar, "status", "" + program.pid()).run().stdout());
        };
    bed.runMeeting("watched", SMALL_CACHE, List.of("nodes:3", "until:stagedBytes", "meet"), ask);
    assertThat(shown.get(0))
        .containsIgnoringCase("staged")
        .contains("" + bed.nodes.get(2).endpoint);
  }

  @Test
  void aProgramThatGivesNoHintsGainsToo() throws Exception {
    Run run = bed.run("strided", "cache=8m", "stride:800").assertClean();
    assertThat(run.traffic().reads()).isLessThan(400);
    assertThat(count(run, "nodeDiskBytes")).isPositive();
  }

  @Test
  void laterPassesAndOtherJvmsFindAScanInGlobalMemory() throws Exception {
    Run first = bed.run("scanned", "cache=1m", "scan", "scan", "scan", "scan", "scan", "scan");
    // What was evicted before the agent had connected is read once more.
    assertThat(count(first, "storageBytes") + count(first, "nodeDiskBytes"))
        .isLessThan(3L * SMALL_BYTES);
    assertThat(count(first, "evictedBytes")).isGreaterThan(4L * SMALL_BYTES);

    Run second = bed.run("scanned", "cache=8m", "nodes:3", "plan:2000", "read:2000").assertClean();
    assertThat(count(second, "fetchedBytes")).isGreaterThan(SMALL_BYTES / 2);
    assertThat(count(second, "nodeDiskBytes")).isZero();
  }

  @Test
  void aCopyServesOnceBothFilesHaveBeenHashed() throws Exception {
    Run run = bed.run("copied", "cluster-export=copies:{},depth=2", "until:nodeDiskBytes");
    assertThat(count(run.assertClean(), "hashedBytes")).isEqualTo(SMALL_BYTES);
    assertThat(count(run, "nodeDiskBytes")).isPositive();
  }

  @Test
  void aCopyWithTheSameSizeAndMtimeButOneOtherBitNeverServes() throws Exception {
    Run run =
        bed.run("miscopied", "cluster-export=copies:{}", "until:hashedBytes", "plan:70", "read:70");
    assertThat(count(run.assertClean(), "hashedBytes")).isEqualTo(SMALL_BYTES);
    assertThat(count(run, "stagedBytes")).isZero();
  }

  @Test
  void anEditThatKeepsSizeAndMtimeIsSeenWithinTheSecondAndByLaterRuns() throws Exception {
    String before = bed.expected("edited", "plan:1000", "read:1000");
    Testbed.Action edit =
        () -> {
          bed.data.with(
              directory -> {
                Path file = directory.resolve("edited");
                FileTime mtime = Files.getLastModifiedTime(file);
                Files.setLastModifiedTime(Files.write(file, Data.bytes("new", SMALL_BYTES)), mtime);
              });
          Thread.sleep(1_100);
        };
    List<String> steps = List.of("nodes:3", "plan:1000", "read:1000", "meet", "plan:40", "read:40");
    Run during = bed.runMeeting("edited", SMALL_CACHE, steps, edit);
    assertThat(during.stdout()).isEqualTo(before + bed.expected("edited", "plan:40", "read:40"));
    Run after = bed.run("edited", SMALL_CACHE, "nodes:3", "plan:1000", "read:1000").assertClean();
    assertThat(count(after, bed.nodes.get(1), "diskBytes")).isPositive();
  }

  @Test
  void aFileThatLandsInTheKernelNeverComesFromTheCluster() throws Exception {
    Run run =
        bed.run("scanned", "consistency=strict", "nodes:3", "plan:30", "read:30").assertClean();
    assertThat(count(run, bed.nodes.get(0), "weight")).as("connected").isPositive();
    assertThat(count(run, "fetchedBytes") + count(run, "stagedBytes")).isZero();
  }

  @Test
  void theApplicationsSecuritySettingsStayItsOwn() throws Exception {
    String[] steps = {"tls", "plan:600", "read:600", "jvm"};
    Run plain =
        Fork.of(Jdk.JDK_25, Script.class, "{}/tls", steps[0], steps[1], steps[2], steps[3])
            .onLocalDisk(bed.data)
            .run();
    Run run = bed.fork(Jdk.JDK_25, "tls", steps).run().assertClean();
    assertThat(run.stdout()).contains("TLSv1.2").isEqualTo(plain.stdout());
    assertThat(count(run, "fetchedBytes")).isPositive();
  }

  @Test
  void withoutTheOptionNoClassOfTheClusterIsLoaded() {
    Run run =
        Fork.of(Jdk.JDK_17, Script.class, "{}/hinted", "plan:10", "read:10")
            .onLocalDisk(bed.data)
            .agent(Fork.CACHE_EVERYTHING)
            .jvm("-Xlog:class+load")
            .run();
    assertThat(run.stdout())
        .contains("dev.tipjar.cache.Planner")
        .doesNotContain("dev.tipjar.agent.cluster", "dev.tipjar.wire", "javax.net.ssl.SSLSocket");
  }

  @Test
  void aWrongKeyOrADeadClusterCostsOneLineEach() throws Exception {
    String seeds = "cluster=" + bed.seed() + ";" + Node.freeEndpoint();
    Run run =
        bed.run(
            "hinted", seeds + ",cluster-key=" + Node.keygen(), "warnings:2", "plan:20", "read:20");
    assertThat(run.stderr()).hasLineCount(2).contains("different cluster key", "refused");
    assertThat(count(run, "fetchedBytes") + count(run, "timeouts")).isZero();
  }

  @Test
  void aDamagedPageIsNeverUsed() throws Exception {
    try (FaultyNode node = new FaultyNode(FaultyNode.Fault.DAMAGED_MEMORY, bed.key)) {
      Run run = bed.run("faulty", "cluster=" + node.endpoint, "until:badChecksums");
      assertThat(count(run.assertClean(), "badChecksums")).isPositive();
      assertThat(count(run, "fetchedBytes")).isZero();
    }
  }

  @Test
  void aNodeWithAStuckDiskKeepsTheProgramWaitingOnce() throws Exception {
    try (FaultyNode node = new FaultyNode(FaultyNode.Fault.STUCK_DISK, bed.key)) {
      String options = "cluster-timeout=300,cluster=" + node.endpoint;
      Run run = bed.run("faulty", options, "until:timeouts", "plan:70", "read:70").assertClean();
      assertThat(count(run, "timeouts")).isPositive();
      assertThat(count(run, "fallbacks")).isLessThanOrEqualTo(1);
    }
  }

  @Test
  void nodesUseOnlyTcpOnLoopbackAndListenOnlyOnTheirOwnPorts() throws IOException {
    for (Node node : bed.nodes) {
      List<Integer> listening = new ArrayList<>();
      for (List<String> socket : node.sockets()) {
        assertThat(socket.get(0)).startsWith("tcp");
        assertThat(socket.get(1)).contains("0100007F:");
        if (socket.get(3).equals("0A")) {
          listening.add(Integer.parseInt(socket.get(1).split(":", -1)[1], 16));
        } else {
          assertThat(socket.get(2)).contains("0100007F:");
        }
      }
      int port = node.endpoint.port();
      assertThat(listening).containsExactlyInAnyOrder(port, port + 1);
    }
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(bed.key)))
        .isEqualTo("rw-------");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void neitherPortAdmitsAClientWithoutTheKey(int portOffset) throws Exception {
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    byte[] der = Base64.getDecoder().decode(Files.readAllLines(bed.key).get(2));
    trusted.setCertificateEntry(
        "node",
        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der)));
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    TrustManager[] managers = trust.getTrustManagers();
    SSLContext keyless = SSLContext.getInstance("TLSv1.3");
    keyless.init(null, managers, null);
    try (SSLSocket socket =
        (SSLSocket)
            keyless.getSocketFactory().createSocket("127.0.0.1", bed.seed().port() + portOffset)) {
      socket.setSoTimeout(60_000);
      assertThatIOException()
          .isThrownBy(() -> socket.getInputStream().read())
          .withMessageMatching(".*(bad_certificate|certificate_required|Broken pipe|reset).*");
    }
  }

  @Test
  void badRequestsAreRefusedWithTheirReason() throws IOException {
    Span span = new Span(0, 0, 1);
    try (Client client = new Client(bed.seed(), bed.key)) {
      FileVersion outside = new FileVersion("data", "../key", 10, 1, 1, 1, 0);
      assertRefused(client.ask(new Message.Stage(outside, span, 0)), "with no ..");
      assertRefused(client.ask(new Message.Stage(outside, new Span(0, 1, 1), 0)), "beyond the end");
      Message unsealed = new Message.Put(Digest.NONE, span, 0, List.of(Pages.allocate(8)));
      assertRefused(client.ask(unsealed), "checksum");
      assertRefused(client.ask(new Message.Done()), "is no request");
      assertRefused(client.send(new byte[] {0x7F, 0, 0, 0}), "a frame has 5 to");
    }
  }

  @Test
  @Order(LATE)
  void aFullNodeDropsThePagesThatAreNeededFurthestOff() throws Exception {
    Message.View view = bed.awaitMembers(3);
    Message.Member member = view.members().get(0);
    int segment = view.owners().indexOf(0);
    Digest id = new Digest(1, 2, 3, 4);
    try (Client client = new Client(member.endpoint(), bed.key)) {
      Span soon = new Span(segment, 0, 1);
      Span late = new Span(segment, 1, 1);
      assertThat(client.ask(put(id, soon, 1_000))).isEqualTo(new Message.Done());
      client.ask(put(id, late, 3_000_000));
      for (long page = 2; page < member.capacityPages() + 512; page += Span.MAX_PAGES) {
        client.ask(put(id, new Span(segment, page, Span.MAX_PAGES), 600_000));
      }
      assertThat(client.ask(new Message.Get(id, soon))).isInstanceOf(Message.Content.class);
      assertThat(((Message.Refused) client.ask(new Message.Get(id, late))).reason())
          .isEqualTo(Reason.ABSENT);
      assertRefused(client.ask(put(id, late, 3_000_000)), "needed sooner");
    }
  }

  @Test
  @Order(LATE + 1)
  void aFrozenNodeCostsOneTimeOut() throws Exception {
    Node node = bed.nodes.get(2);
    List<String> steps = List.of("nodes:3", "plan:900", "read:200", "meet", "read:700");
    try {
      Run run = bed.runMeeting("frozen", "cluster-timeout=2000", steps, () -> node.signal("STOP"));
      assertThat(run.stdout())
          .isEqualTo(bed.expected("frozen", "plan:900", "read:200", "read:700"));
      assertThat(count(run, "timeouts")).isEqualTo(1);
    } finally {
      node.signal("CONT");
    }
    bed.awaitMembers(3);
  }

  @Test
  @Order(LATE + 2)
  void nodesDieAndJoinInMidRunAndABusyOneGetsNoWork() throws Exception {
    Testbed.Action join =
        () -> {
          bed.add();
          bed.add("--busy", "0", "--max-connections", "1");
          bed.awaitMembers(4);
        };
    List<String> steps =
        List.of(
            "nodes:3",
            "plan:600",
            "read:200",
            "meet",
            "read:400",
            "meet",
            "nodes:4",
            "disks:3",
            "plan:500",
            "read:500");
    Run run = bed.runMeeting("killed", SMALL_CACHE, steps, () -> bed.kill(bed.nodes.get(2)), join);
    assertThat(run.stdout())
        .isEqualTo(
            bed.expected("killed", "plan:600", "read:200", "read:400", "plan:500", "read:500"));
    assertThat(count(run, bed.nodes.get(2), "diskBytes")).isPositive();
    assertThat(count(run, bed.nodes.get(3), "weight")).isZero();
    assertThat(count(run, bed.nodes.get(3), "diskBytes")).isZero();
  }

  @Test
  @Order(LATE + 3)
  void aConnectionBeyondTheLimitIsToldSo() throws Exception {
    Node last = bed.nodes.get(bed.nodes.size() - 1);
    Node node = bed.nodes.size() > 3 ? last : bed.add("--max-connections", "1");
    node.awaitReady();
    // The agent of the test before may not have been seen to go yet.
    Node.await(
        "the one connection",
        () -> {
          try (Client first = new Client(node.endpoint, bed.key)) {
            if (!(first.ask(new Message.AskView()) instanceof Message.View)) {
              return false;
            }
            try (Client second = new Client(node.endpoint, bed.key)) {
              assertRefused(second.ask(new Message.AskView()), "at most 1 connections");
              return true;
            }
          }
        });
  }

  private static Message put(Digest id, Span span, int dueMillis) {
    List<byte[]> pages =
        LongStream.range(span.firstPage(), span.endPage())
            .mapToObj(page -> Pages.seal(id, page, Pages.allocate(Pages.BYTES)))
            .toList();
    return new Message.Put(id, span, dueMillis, pages);
  }

  private static void assertRefused(Message reply, String detail) {
    assertThat(reply)
        .isInstanceOfSatisfying(
            Message.Refused.class, refused -> assertThat(refused.detail()).contains(detail));
  }
}
