package dev.tipjar.it.ops;

import static dev.tipjar.it.harness.Waiting.await;
import static dev.tipjar.it.ops.LiveJvm.command;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

class CommandsIT {
  @ParameterizedTest
  @OldestAndNewestJdk
  void anAttachPrefetchesOpenFilesAndCountsEarlierWriters(Jdk jdk) throws Exception {
    Path input = Inputs.settled("input");
    Path written = Inputs.spare();
    Path fresh = Inputs.spare();
    try (LiveJvm jvm = new LiveJvm(jdk)) {
      jvm.tell("open", "early", input, "r");
      jvm.tell("open", "writer", written, "rw");
      jvm.tell("seek", "early", 5000);
      // So that the annotated class is loaded before the agent is.
      jvm.tell("disclose", input);

      // Nothing else may count as served, such as the settings that a JMX connector reads.
      String only = "include=" + Inputs.DATA.directory();
      Run attach = command(jdk, "attach", jvm.pid(), Fork.CACHE_EVERYTHING, only).assertClean();
      assertThat(attach.stdout()).contains("already open");

      assertThat(jvm.tell("byte", "early"))
          .isEqualTo("" + (Files.readAllBytes(input)[5000] & 0xFF));
      await(
          "the early file is prefetched",
          () -> {
            assertThat(jvm.tell("scan", "early")).isEqualTo(Inputs.checksum(input));
            return jvm.counter("PrefetchedBytes") > 0;
          });
      jvm.tell("open", "reader", written, "r");
      for (int value = 0; value < 3; value++) {
        assertThat(jvm.tell("scan", "reader")).isEqualTo(Inputs.checksum(written));
        jvm.tell("write", "writer", ~Files.readAllBytes(written)[value]);
      }
      assertThat(jvm.counter("ServedBytes")).isZero();

      jvm.tell("open", "late", fresh, "r");
      await(
          "the cache answers for a file opened later",
          () -> {
            assertThat(jvm.tell("scan", "late")).isEqualTo(Inputs.checksum(fresh));
            return jvm.counter("ServedBytes") > 0;
          });
      await(
          "a class that was already loaded discloses",
          () -> {
            jvm.tell("disclose", input);
            return (Long) jvm.get("Source,name=disclosed", "HintedBlocks") > 0;
          });
      assertThat(jvm.finish()).isZero();
      assertThat(jvm.stderr()).doesNotContain("tipjar - ");
    }
  }

  @Test
  void statusAndSetWorkOnARunningAgent() throws Exception {
    Path input = Inputs.settled("input");
    try (LiveJvm jvm = LiveJvm.withAgent(Jdk.JDK_25, Fork.CACHE_EVERYTHING)) {
      jvm.tell("open", "file", input, "r");

      Run refused = command(Jdk.JDK_17, "set", jvm.pid(), "policy=forestall", "block=8k");
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.stderr()).contains("block cannot change").hasLineCount(1);

      Run set = command(Jdk.JDK_17, "set", jvm.pid(), "cache=4m,trace=live.trace").assertClean();
      assertThat(set.stdout()).startsWith("cache=4m (was auto)");
      jvm.tell("scan", "file");

      Run watch = command(Jdk.JDK_17, "status", jvm.pid(), "--count=2", "--interval=0.1");
      assertThat(watch.assertClean().stdout())
          .contains("is prefetching", "of 4 MiB", "policy=tip", "streams")
          .containsOnlyOnce("reads/s");

      Run again = command(Jdk.JDK_17, "attach", jvm.pid());
      assertThat(again.exitCode()).isEqualTo(1);
      assertThat(again.stderr()).contains("loaded already");

      jvm.set("Agent", "Trace", "");
      Path trace = set.directory().resolve("live.trace");
      command(Jdk.JDK_17, "report", trace).assertClean();
      assertThat(Path.of(trace + ".html")).content().contains("reads of 2 MiB in 1 file");
    }
  }

  @Test
  void aProcessWithoutTheAgentIsNamedAndLeftAlone() throws Exception {
    Process other = new ProcessBuilder("sleep", "600").start();
    try (LiveJvm jvm = new LiveJvm(Jdk.JDK_17)) {
      Run notJava = command(Jdk.JDK_17, "attach", other.pid());
      assertThat(notJava.exitCode()).isEqualTo(3);
      assertThat(notJava.stderr()).contains("(sleep) is not a JVM");
      assertThat(other.isAlive()).isTrue();

      Run noAgent = command(Jdk.JDK_17, "status", jvm.pid());
      assertThat(noAgent.exitCode()).isEqualTo(4);

      Run typo = command(Jdk.JDK_17, "attach", jvm.pid(), "cahce=1g");
      assertThat(typo.exitCode()).isEqualTo(2);
      assertThat(typo.stderr()).contains("the nearest is cache");
      assertThat(jvm.stderr()).isEmpty();
    } finally {
      other.destroy();
    }
  }
}
