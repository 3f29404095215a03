package dev.tipjar.it.coexist;

import static dev.tipjar.it.coexist.Inputs.AT_ONCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jacoco.agent.rt.RT;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.Mockito;
import org.objenesis.Objenesis;

/** Beside another tool that rewrites classes, each of the two does all that it does alone. */
@Tag("soak")
class OtherAgentsIT {

  /** Nothing leaves the JVM: spans go to standard error, and no detector asks a cloud or DNS. */
  private static final String[] TELEMETRY_STAYS_HERE = {
    "-Dotel.traces.exporter=logging",
    "-Dotel.metrics.exporter=none",
    "-Dotel.logs.exporter=none",
    "-Dotel.resource.providers.aws.enabled=false",
    "-Dotel.resource.providers.azure.enabled=false",
    "-Dotel.resource.providers.gcp.enabled=false",
    "-Dotel.resource.providers.cloudfoundry.enabled=false",
    "-Dotel.java.enabled.resource.providers="
        + "io.opentelemetry.sdk.autoconfigure.EnvironmentResourceProvider"
  };

  /** An agent that extends the boot class path makes the JVM warn about class sharing. */
  private static final String NO_SHARING = "-Xshare:off";

  private static final Map<Jdk, String> MOCKED_ALONE = new EnumMap<>(Jdk.class);

  /** Where the other agent stands on the command line. */
  enum Order {
    BEFORE,
    AFTER;

    Fork add(Fork fork, String agent) {
      return this == BEFORE ? fork.jvmFirst(agent) : fork.jvm(agent);
    }
  }

  /** Speculation runs instrumented code, and must set no probe. */
  @ParameterizedTest
  @OldestAndNewestJdk
  void jacocoMeasuresTheSameCoverage(Jdk jdk) throws IOException {
    String jacoco = "-javaagent:" + Project.locationOf(RT.class);
    Fork plain = Inputs.fork(jdk, MixedReads.class).onLocalDisk(Inputs.DATA).jvm(jacoco);
    boolean[] alone = probes(plain.run().assertClean());
    assertThat(alone).contains(true, false);

    for (Order order : Order.values()) {
      Run run = order.add(Inputs.fork(jdk, MixedReads.class), jacoco).agent(AT_ONCE).run();

      assertThat(run.assertClean().assertServed().stdout()).isEqualTo(Inputs.OUTPUT);
      assertThat(probes(run)).isEqualTo(alone);
    }
  }

  @ParameterizedTest
  @CsvSource({"JDK_17, BEFORE", "JDK_17, AFTER", "JDK_25, BEFORE", "JDK_25, AFTER"})
  void mockitoMocksFileClasses(Jdk jdk, Order order) {
    String mockito = "-javaagent:" + Project.locationOf(Mockito.class);
    String alone =
        MOCKED_ALONE.computeIfAbsent(
            jdk, key -> mocker(key).jvm(mockito).run().assertClean().stdout());
    Run run = order.add(mocker(jdk), mockito).agent(AT_ONCE).run();

    assertThat(alone)
        .contains("read 42", "streams 1", "files 1", "Stream Closed")
        .endsWith(Inputs.OUTPUT);
    assertThat(run.assertClean().assertServed().stdout()).isEqualTo(alone);
  }

  @ParameterizedTest
  @CsvSource({"JDK_17, BEFORE", "JDK_17, AFTER", "JDK_25, BEFORE", "JDK_25, AFTER"})
  void openTelemetryTracesTheMethodsThatRead(Jdk jdk, Order order) throws ClassNotFoundException {
    // By name, since only the soak's build fetches that jar.
    Class<?> entry = Class.forName("io.opentelemetry.javaagent.OpenTelemetryAgent");
    String traced = MixedReads.class.getName() + "[strides,lookUps,smallFiles]";
    Fork fork =
        Inputs.fork(jdk, MixedReads.class)
            .jvm(TELEMETRY_STAYS_HERE)
            .jvm(NO_SHARING, "-Dotel.instrumentation.methods.include=" + traced);
    Run run = order.add(fork, "-javaagent:" + Project.locationOf(entry)).agent(AT_ONCE).run();

    assertThat(run.exitCode()).isZero();
    assertThat(run.assertServed().stdout()).isEqualTo(Inputs.OUTPUT);
    assertThat(run.stderr().lines()).allMatch(line -> line.matches("\\[otel.*\\] INFO .*"));
    for (String method : List.of("strides", "lookUps", "smallFiles")) {
      assertThat(run.stderr()).containsOnlyOnce("'MixedReads." + method + "'");
    }
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void aRecordingFromTheStartHoldsTheReadsOfTheProgramAndOfTheAgent(Jdk jdk) throws IOException {
    String everyRead =
        "jdk.FileRead#threshold=0ms" + (jdk == Jdk.JDK_17 ? "" : ",jdk.FileRead#throttle=off");
    Run run =
        Inputs.fork(jdk, MixedReads.class)
            .jvm("-XX:StartFlightRecording:filename=run.jfr," + everyRead)
            .jvm("-Xlog:jfr+startup=off")
            .agent(AT_ONCE)
            .run();

    assertThat(run.assertClean().assertServed().stdout()).isEqualTo(Inputs.OUTPUT);
    List<RecordedEvent> events = RecordingFile.readAllEvents(run.directory().resolve("run.jfr"));
    assertThat(named(events, "dev.tipjar.Stall")).isNotEmpty();
    assertThat(named(events, "jdk.FileRead"))
        .filteredOn(event -> String.valueOf(event.getString("path")).endsWith(MixedReads.TABLE))
        .filteredOn(event -> event.getLong("bytesRead") == MixedReads.RECORD_BYTES)
        .hasSize(MixedReads.LOOK_UPS);
  }

  private static List<RecordedEvent> named(List<RecordedEvent> events, String name) {
    return events.stream().filter(event -> event.getEventType().getName().equals(name)).toList();
  }

  /** The jars come first: Mockito cannot load its classes past a directory while File is mocked. */
  private static Fork mocker(Jdk jdk) {
    return Fork.java(jdk, Mocker.class.getName(), "{}")
        .onSlowOrLocal("nas", Inputs.DATA)
        .jvm(NO_SHARING, "-XX:TieredStopAtLevel=1")
        .library(Mockito.class)
        .library(ByteBuddy.class)
        .library(ByteBuddyAgent.class)
        .library(Objenesis.class)
        .library(Mocker.class);
  }

  private static boolean[] probes(Run run) throws IOException {
    Path file = run.directory().resolve("jacoco.exec");
    ExecFileLoader loader = new ExecFileLoader();
    loader.load(file.toFile());
    return loader.getExecutionDataStore().getContents().stream()
        .filter(data -> data.getName().endsWith("/" + MixedReads.class.getSimpleName()))
        .findFirst()
        .orElseThrow()
        .getProbes();
  }
}
