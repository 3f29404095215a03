package dev.tipjar.demo.bench.measure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.demo.bench.model.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  private static final String VERSION_1 =
      """
      {"version":1,"time":"2026-01-01T00:00:00Z","workload":"w","variant":"no agent",\
      "setup":"s","sample":{"output":"hello","figures":{"bytes":4096.0,"seconds":1.5}}}
      """;
  private static final Sample STORED = new Sample("hello", Map.of("bytes", 4096.0, "seconds", 1.5));

  private final List<String> warnings = new ArrayList<>();

  @TempDir Path directory;

  @Test
  void readsVersionOneAndSkipsANewerOne() throws IOException {
    Path file =
        Files.writeString(directory.resolve("j"), VERSION_1 + VERSION_1.replace(":1,", ":2,"));

    assertThat(new Journal(file, warnings::add).earlier("s", 3)).containsExactly(STORED);
    assertThat(warnings).singleElement().asString().startsWith(file + ":2:");
  }

  @Test
  void lineCutShortCostsOnlyItself() throws IOException {
    Path file = Files.writeString(directory.resolve("j"), VERSION_1 + VERSION_1.substring(0, 50));
    Sample later = new Sample("hello", Map.of("seconds", 2.0));

    new Journal(file, warnings::add).save("w", "no agent", "s", later);
    Journal reopened = new Journal(file, warnings::add);

    assertThat(reopened.earlier("s", 3)).containsExactly(STORED, later);
    assertThat(reopened.earlier("s", 1)).containsExactly(later);
  }
}
