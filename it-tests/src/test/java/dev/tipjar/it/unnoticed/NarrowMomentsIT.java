package dev.tipjar.it.unnoticed;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** The consistency contract holds across the moments at which the agent changes its state. */
class NarrowMomentsIT {
  private static final Data DATA =
      new Data()
          .file("mapped", NarrowMoments.FILE_BYTES)
          .with(
              root -> {
                byte[] text = "a".repeat(NarrowMoments.FILE_BYTES).getBytes(US_ASCII);
                text[NarrowMoments.LINE_BYTES] = '\n';
                Files.write(root.resolve("lines"), text);
              });

  @Test
  void aMappingThatIsMadeWhileTheEngineLoadsCountsAsAWriter() {
    Run run =
        Fork.of(Jdk.JDK_17, NarrowMoments.class, "mapping", "{}/mapped")
            .jvm("--add-opens=java.base/sun.nio.ch=ALL-UNNAMED")
            .onLocalDisk(DATA)
            .agent("consistency=open,slow=100000000")
            .run();
    assertThat(run.assertClean().stdout()).isEqualToIgnoringNewLines("42");
    assertThat(run.stats().enabled()).isTrue();
  }

  @Test
  void afterALineThatEndedUnseenAChangeIsStillSeenInTime() {
    String onServer = DATA.directory().resolve("lines").toString();
    Run run =
        Fork.of(Jdk.JDK_25, NarrowMoments.class, "line", "{}/lines", onServer)
            .onSlow("nas,nocache,rtt_us=100000", DATA)
            .agent("slow=0,block=8k,streams=off,is-ppm=off,bulk=off")
            .run();
    assertThat(run.assertClean().assertServed().stdout()).isEqualToIgnoringNewLines("0");
  }
}
