package dev.tipjar.it.contract;

import static dev.tipjar.it.harness.Jdk.JDK_17;
import static dev.tipjar.it.harness.Jdk.JDK_25;

import dev.tipjar.it.scenario.Suite;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/**
 * On each mount, with default options, a program sees what it sees on a local disk with no agent. A
 * scenario runs only on mounts where that is also true without the agent: rclone, for one, hides a
 * new name for five minutes by itself. Suites run side by side, since they mostly wait.
 */
class ContractIT {
  /** Keeps no pages, like {@code object}, and takes less time. */
  private static final String UNCACHED = "nas,nocache";

  /** A FUSE server in front of a local directory gives that directory as its source. */
  private static final String LOCAL_FUSE = "libfuse,fsname=/srv/data";

  @TestFactory
  Stream<DynamicNode> producersAndRewrites() {
    return together(
        new Suite(Producers.class)
            .onMount(JDK_17, "nas")
            .onMount(JDK_25, UNCACHED)
            .onMount(JDK_17, "libfuse"),
        new Suite(Rewrites.class)
            .onMount(JDK_17, "sshfs")
            .onMount(JDK_25, "rclone-s3")
            .onMount(JDK_17, "rclone-webdav"),
        new Suite(SlowReader.class)
            .onMount(JDK_17, "sshfs")
            .onMount(JDK_25, "sshfs", "speculate=off,bulk=off"));
  }

  @TestFactory
  Stream<DynamicNode> filesReadAheadOpenFilesAndStrict() {
    return together(
        new Suite(LongCachedAttributes.class).onMount(JDK_25, "nas"),
        new Suite(FilesReadAhead.class)
            .onMount(JDK_17, UNCACHED)
            .onMount(JDK_25, "libfuse")
            .onMount(JDK_17, "sshfs,writable"),
        new Suite(OpenFiles.class).onMount(JDK_17, "libfuse"),
        new Suite(KernelAnswers.class).onMount(JDK_17, LOCAL_FUSE),
        new Suite(KernelAnswers.class, Strict.class)
            .onMount(JDK_25, "nas", "consistency=strict")
            .onMount(JDK_25, "sshfs", "consistency=strict"));
  }

  private static Stream<DynamicNode> together(Suite... suites) {
    List<List<DynamicNode>> started =
        Stream.of(suites).map(suite -> suite.forksAtOnce(3).tests()).toList();
    return started.stream().flatMap(List::stream);
  }
}
