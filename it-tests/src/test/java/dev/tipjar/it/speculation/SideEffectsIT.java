package dev.tipjar.it.speculation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Speculation leaves a program's classes, class loaders, strings and heap as they were. */
class SideEffectsIT {
  private static final List<String> ROOMY =
      List.of("warmUp", "intern", "loader", "unpatched", "patched");

  private static final String[] COMPILE_AT_ONCE = {
    "-XX:CompileCommand=quiet", "-XX:CompileCommand=BackgroundCompilation,*Job::*,false"
  };

  private static final Data DATA = new Data().with(SideEffectsIT::write);

  private static void write(Path directory) throws IOException {
    byte[] table = Data.bytes("table", Loops.RECORDS * Loops.RECORD_BYTES);
    for (String name : Stream.concat(ROOMY.stream(), Stream.of("crowded", "replaced")).toList()) {
      Files.write(directory.resolve(name), table);
    }
  }

  private static Fork bystanders(Jdk jdk, List<String> names) {
    String[] arguments = Stream.concat(Stream.of("{}"), names.stream()).toArray(String[]::new);
    return Fork.of(jdk, Bystanders.class, arguments)
        .onSlow("nas", DATA)
        .agent("predict=off,bulk=off")
        .jvm(Speculating.EXPECTED);
  }

  private static Path otherAgent(Path directory) throws IOException {
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.putValue("Premain-Class", Bystanders.class.getName());
    attributes.putValue("Can-Retransform-Classes", "true");
    Path jar = directory.resolve("other.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return jar;
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void redefinesNoClassRunsNoLoaderAndInternsNoString(Jdk jdk, @TempDir Path directory)
      throws IOException {
    Path log = directory.resolve("redefined.log");
    Run run =
        bystanders(jdk, ROOMY)
            .jvm("-javaagent:" + otherAgent(directory), "-Xlog:redefine+class+load:file=" + log)
            .jvm(COMPILE_AT_ONCE)
            .run()
            .assertClean();

    SoftAssertions softly = new SoftAssertions();
    softly
        .assertThat(run.stdout())
        .contains("intern " + Loops.READS, "loader [main]", "unpatched state=original")
        .endsWith("state=hotfixed\n");
    softly
        .assertThat(Files.readAllLines(log))
        .filteredOn(line -> line.contains("redefined name=dev.tipjar"))
        .as("only the other agent's patch")
        .hasSize(1);
    for (String loop : List.of("Bystanders.intern", "Plugin.call", "Untouched.scan")) {
      softly.assertThat(Sites.hints(run.stats(), loop)).as(loop).isGreaterThan(Loops.READS / 2);
    }
    softly.assertAll();
  }

  @ParameterizedTest
  @CsvSource({"crowded, -Xmx12m", "replaced, -Xmx64m"})
  void exhaustsNoHeap(String program, String heap) {
    Run run =
        bystanders(Jdk.JDK_17, List.of("warmUp", program))
            .jvm(heap, "-XX:+UseG1GC", "-XX:+ExitOnOutOfMemoryError")
            .run();

    assertThat(run.assertClean().stdout()).contains(program + " ");
    assertThat(run.stats().count("speculation", "captures")).isPositive();
  }
}
