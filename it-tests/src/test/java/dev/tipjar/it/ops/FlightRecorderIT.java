package dev.tipjar.it.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Run;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.params.ParameterizedTest;

class FlightRecorderIT {
  static final class RecordsItself {
    public static void main(String[] arguments) throws Exception {
      try (Recording recording = new Recording()) {
        recording.start();
        Path dump = Path.of("events.jfr");
        try (InputStream in = new FileInputStream(arguments[0]);
            Disclosure plan = Hints.open()) {
          in.read(new byte[4096]);
          // Nothing reads this, so only a prefetch can. The wait is for the agent's thread.
          plan.range(Path.of(arguments[0]), 1 << 20, 4096);
          do {
            Thread.sleep(50);
            recording.dump(dump);
          } while (!holdsTheDisclosedPrefetch(dump));
        }
      }
    }

    private static boolean holdsTheDisclosedPrefetch(Path dump) throws IOException {
      return RecordingFile.readAllEvents(dump).stream()
          .anyMatch(
              event ->
                  event.getEventType().getName().equals("dev.tipjar.Prefetch")
                      && event.getString("source").equals("disclosed"));
    }
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void aRecordingHoldsStallsWithTheirStacksAndPrefetchesWithTheirSources(Jdk jdk) throws Exception {
    Run run =
        Fork.of(jdk, RecordsItself.class, "{}/input")
            .onLocalDisk(Inputs.DATA)
            .agent(Fork.CACHE_EVERYTHING)
            .jvm(LiveJvm.QUICK)
            .run()
            .assertClean();

    List<RecordedEvent> events = RecordingFile.readAllEvents(run.directory().resolve("events.jfr"));
    assertThat(named(events, "dev.tipjar.Stall"))
        .anySatisfy(
            stall -> {
              assertThat(stall.getLong("offset")).isZero();
              assertThat(stall.getInt("bytes")).isEqualTo(4096);
              assertThat(stall.getDuration()).isPositive();
              assertThat(stall.getStackTrace().getFrames())
                  // JDK 17 loses the methods of a class that is retransformed after the event.
                  .allMatch(frame -> frame.getMethod() != null)
                  .anyMatch(frame -> frame.getMethod().getName().equals("main"));
            });
    assertThat(named(events, "dev.tipjar.Prefetch"))
        .anySatisfy(
            prefetch -> {
              assertThat(prefetch.getString("source")).isEqualTo("disclosed");
              assertThat(prefetch.getLong("offset")).isEqualTo(1 << 20);
              assertThat(prefetch.getInt("bytes")).isEqualTo(4096);
            });
  }

  private static List<RecordedEvent> named(List<RecordedEvent> events, String name) {
    return events.stream()
        .filter(event -> event.getEventType().getName().equals(name))
        .filter(event -> event.getString("path").endsWith("/input"))
        .toList();
  }
}
