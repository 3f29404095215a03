package dev.tipjar.it.ops;

import static dev.tipjar.it.harness.Waiting.await;
import static dev.tipjar.it.ops.LiveJvm.command;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TraceIT {
  /** Makes 10,000 reads of one byte, 100 of a page, and a mapping. */
  static final class Reads {
    public static void main(String[] arguments) throws IOException {
      long sum = 0;
      try (InputStream in = new FileInputStream(arguments[0] + "/input")) {
        for (int i = 0; i < 10_000; i++) {
          sum += in.read();
        }
      }
      try (FileChannel channel = FileChannel.open(Path.of(arguments[0], arguments[1]))) {
        for (int i = 0; i < 100; i++) {
          sum += readPage(channel, i * i % 499);
        }
      }
      try (FileChannel channel = FileChannel.open(Path.of(arguments[0], "mapped"))) {
        sum += channel.map(FileChannel.MapMode.READ_ONLY, 0, 4096).get(0);
      }
      System.out.println(sum);
    }

    private static int readPage(FileChannel channel, long page) throws IOException {
      ByteBuffer buffer = ByteBuffer.allocate(4096);
      channel.read(buffer, page * 4096);
      return buffer.getInt(0);
    }
  }

  private static Run run(Jdk jdk, String... options) {
    return Fork.of(jdk, Reads.class, "{}", Inputs.HOSTILE)
        .onLocalDisk(Inputs.DATA)
        .jvm(LiveJvm.QUICK)
        .agent(options)
        .run();
  }

  private static String report(Path trace) throws IOException {
    command(Jdk.JDK_17, "report", trace).assertClean();
    return Files.readString(Path.of(trace + ".html"));
  }

  @Test
  void everyReadIsTracedThoughTheEngineNeverLoads() throws IOException {
    Run run = run(Jdk.JDK_17, "slow=100000000", "trace=t").assertClean();
    Path trace = run.directory().resolve("t");

    assertThat(report(trace))
        .containsPattern("/input</td>.*?<td>10,000</td><td>9.8 KiB</td>")
        .containsPattern("\\.bin</td>.*?<td>100</td><td>400 KiB</td>")
        .contains("/mapped is mapped by TraceIT$Reads.main")
        .doesNotContain("readPage");
    assertThat(Files.size(trace)).isLessThan(10_000);
  }

  @Test
  void stallsHaveCallSitesAndFileNamesStayText() throws IOException {
    Run run = run(Jdk.JDK_25, Fork.CACHE_EVERYTHING, "trace=t").assertClean();

    assertThat(report(run.directory().resolve("t")))
        .containsPattern("/input</td>.*?<td>10,000</td><td>9.8 KiB</td>")
        .contains("<summary>TraceIT$Reads.readPage(TraceIT.java:", "&#60;script&#62;alert")
        .doesNotContain("<script", "<b onload");
  }

  @Test
  void aFullDiskCostsOneWarningAndNothingElse() {
    Run full = run(Jdk.JDK_17, Fork.CACHE_EVERYTHING, "trace=/dev/full");

    assertThat(full.exitCode()).isZero();
    assertThat(full.stderr()).contains("tipjar", "/dev/full ends here").hasLineCount(1);
    assertThat(full.stdout()).isEqualTo(run(Jdk.JDK_17).stdout());
    assertThat(full.stats().servedBytes()).isPositive();
  }

  @Test
  void theTraceOfAKilledProgramCanBeRead() throws Exception {
    Path trace = Project.newDirectory("killed").resolve("t");
    try (LiveJvm jvm = LiveJvm.withAgent(Jdk.JDK_17, "trace=" + trace)) {
      jvm.tell("open", "file", Inputs.settled("input"), "r");
      jvm.tell("scan", "file");
      await(
          "the trace is written",
          () ->
              Files.exists(trace)
                  && new String(Files.readAllBytes(trace), "ISO-8859-1").contains("/input"));
    }

    Run report = command(Jdk.JDK_17, "report", trace);
    assertThat(report.exitCode()).isZero();
    assertThat(report.stderr()).contains("cut short");
    assertThat(Path.of(trace + ".html")).content().contains("/input", "cut short");
  }
}
