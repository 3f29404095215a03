package dev.tipjar.it.cluster;

import static dev.tipjar.it.cluster.Testbed.LARGE_BYTES;
import static dev.tipjar.it.cluster.Testbed.SMALL_BYTES;
import static dev.tipjar.it.cluster.Testbed.count;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.harness.SlowFs;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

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
    for (String name : List.of("watched", "scanned", "dense", "edited", "copied", "miscopied")) {
      bed.data.file(name, SMALL_BYTES);
    }
    for (String name : List.of("popular", "rewritten", "linked")) {
      bed.data.file(name, SMALL_BYTES);
    }
    Files.createSymbolicLink(
        bed.copies.directory().resolve("linked"), bed.data.directory().resolve("linked"));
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
    bed.runMeeting("watched", SMALL_CACHE, List.of("nodes:3", "plan:40", "read:40", "meet"), ask);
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
  void laterPassesFindAScanInGlobalMemory() throws Exception {
    Run first = bed.run("scanned", "cache=1m", "scan", "scan", "scan", "scan", "scan", "scan");
    // What was evicted before the agent had connected is read once more.
    assertThat(count(first, "storageBytes") + count(first, "nodeDiskBytes"))
        .isLessThan(3L * SMALL_BYTES);
    assertThat(count(first, "evictedBytes")).isGreaterThan(4L * SMALL_BYTES);
  }

  @Test
  void whatNodesReadForOneJvmAnotherFindsInGlobalMemory() throws Exception {
    String[] steps = {"nodes:3", "plan:300", "read:300"};
    bed.run("popular", "cache=8m", steps).assertClean();

    Run second = bed.run("popular", "cache=8m", steps).assertClean();

    assertThat(count(second, "fetchedBytes"))
        .isGreaterThan(count(second, "stagedBytes") + 50 * Pages.BYTES);
  }

  @Test
  void oldPagesThatOneHostUploadsUnderTheNewVersionNeverReachAnother() throws Exception {
    FileVersion version = Client.versionOf("data", bed.data.directory().resolve("rewritten"), 0);
    Span span = new Span(bed.segmentOf(bed.nodes.get(0)), 0, Span.MAX_PAGES);
    try (Client staleHost = new Client(bed.seed(), bed.key)) {
      for (Digest id : List.of(version.id(), version.sharedId())) {
        assertThat(staleHost.ask(new Message.Put(id, span, 0, Client.zeros(id, span))))
            .isEqualTo(new Message.Done());
      }

      Run run = bed.run("rewritten", "cache=8m", "nodes:3", "plan:200", "read:200").assertClean();

      assertThat(count(run, "fetchedBytes")).isPositive();
    }
  }

  @Test
  void aFileThatNodesRefuseComesBackOnlyToTheJvmThatUploadedIt() throws Exception {
    String export = "cluster-export=copies:{}";
    List<Run> others = new ArrayList<>();
    Testbed.Action readToo =
        () -> others.add(bed.run("linked", export + ",cache=8m", "nodes:3", "plan:40", "read:40"));

    Run uploader =
        bed.runMeeting("linked", export, List.of("nodes:3", "scan", "meet", "scan"), readToo);

    assertThat(count(uploader, "fetchedBytes")).isPositive();
    assertThat(count(uploader, "stagedBytes")).isZero();
    assertThat(count(others.get(0), "fetchedBytes")).isZero();
  }

  @Test
  void onFuseWhatAJvmUploadedDoesNotOutliveItsClose() throws Exception {
    Run run = bed.run("linked", "cluster-export=copies:{}", "nodes:3", "scan", "reopen", "scan");

    assertThat(count(run.assertClean(), "sentBytes")).isGreaterThan(SMALL_BYTES / 2);
    assertThat(count(run, "storageBytes")).isGreaterThanOrEqualTo(2L * SMALL_BYTES);
  }

  @Test
  void aNodeOnAFuseMountReadsForOneAgentAtATime() throws Exception {
    Node node = bed.nodes.get(1);
    Span span = new Span(bed.segmentOf(node), 0, 1);
    FileVersion version = Client.versionOf("data", bed.data.directory().resolve("faulty"), 1);
    bed.data.awaitSettled();
    try (Client first = new Client(node.endpoint, bed.key);
        Client second = new Client(node.endpoint, bed.key)) {
      for (Client agent : List.of(first, second)) {
        assertThat(agent.ask(new Message.Stage(version, span, 0)))
            .isEqualTo(new Message.Staged(Pages.BYTES, false));
      }
    }
  }

  @Test
  void aBulkFetchBesideTheClusterGivesTheRightBytes() throws Exception {
    Run run = bed.run("dense", "bulk=on,cache=8m,speculate=off", "nodes:3", "random:1500");
    assertThat(run.assertClean().stats().count("bulkBytes")).isPositive();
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
        .contains("dev.tipjar.cache.plan.Planner")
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
      Run run = bed.run("faulty", "cluster=" + node.endpoint, "nodes:1", "plan:40", "read:40");
      assertThat(count(run.assertClean(), "badChecksums")).isPositive();
      assertThat(count(run, "fetchedBytes")).isZero();
    }
  }

  @Test
  void pagesOfAVersionThatNoNodeCanConfirmAreNeverUsed() throws Exception {
    try (FaultyNode node = new FaultyNode(FaultyNode.Fault.OUTDATED_PAGES, bed.key)) {
      Run run = bed.run("popular", "cluster=" + node.endpoint, "nodes:1", "plan:40", "read:40");

      assertThat(count(run.assertClean(), "fetchedBytes")).isZero();
    }
  }

  @Test
  void aNodeWithAStuckDiskKeepsTheProgramWaitingOnce() throws Exception {
    try (FaultyNode node = new FaultyNode(FaultyNode.Fault.STUCK_DISK, bed.key)) {
      String options = "cluster-timeout=300,cluster=" + node.endpoint;
      Run run = bed.run("faulty", options, "nodes:1", "plan:70", "read:70").assertClean();
      assertThat(count(run, "timeouts")).isPositive();
      assertThat(count(run, "fallbacks")).isLessThanOrEqualTo(1);
    }
  }

  @Test
  @Order(LATE)
  void aFrozenNodeCostsOneTimeOut() throws Exception {
    Node node = bed.nodes.get(2);
    List<String> steps = List.of("nodes:3", "plan:900", "read:200", "meet", "read:700");
    try {
      Run run = bed.runMeeting("frozen", "cluster-timeout=3000", steps, () -> node.signal("STOP"));
      assertThat(run.stdout())
          .isEqualTo(bed.expected("frozen", "plan:900", "read:200", "read:700"));
      assertThat(count(run, "timeouts")).isEqualTo(1);
    } finally {
      node.signal("CONT");
    }
    bed.awaitMembers(3);
  }

  @Test
  @Order(LATE + 1)
  void nodesDieAndJoinInMidRunAndABusyOneGetsNoWork() throws Exception {
    Testbed.Action join =
        () -> {
          bed.add();
          bed.add("--busy", "0");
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
}
