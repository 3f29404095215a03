package dev.tipjar.demo.apps;

import static dev.tipjar.demo.apps.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.bench.suite.Catalog;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RewritesTest {
  @TempDir Path directory;

  /** The scales give several chunks of a file, and more items than threads. */
  @ParameterizedTest
  @CsvSource({
    "two-strides-nas, 0.02",
    "backwards-nas, 0.04",
    "lines-object, 0.16",
    "walk-nas, 0.05",
    "search-nas, 0.02",
    "zip-open-nas, 0.03",
    "zip-picks-nas, 0.02",
    "lucene-nas, 0.01",
    "h2-nas, 0.025",
    "listed-nas, 0.05",
    "sequential-nas, 0.07"
  })
  void rewritePrintsWhatTheOriginalDoes(String name, double scale) throws Throwable {
    Workload workload = new Catalog(scale).select(List.of(name)).get(0).workloads().get(0);
    workload.data().generator().writeTo(directory);
    Variant rewrite =
        workload.peers().stream()
            .filter(peer -> peer.label().equals(Variant.REWRITE))
            .findFirst()
            .orElseThrow();

    assertThat(outputOf(rewrite))
        .isNotEmpty()
        .isEqualTo(outputOf(workload.variant(Variant.NO_AGENT)));
  }

  @Test
  void failureOfOneTaskReachesTheCaller() {
    Parallel.Task<Integer, Integer> failing =
        item -> {
          throw new IOException("item " + item);
        };

    assertThatThrownBy(() -> Parallel.map(List.of(7), failing)).hasMessageContaining("item 7");
  }

  private String outputOf(Variant variant) throws Throwable {
    List<String> words = variant.command().arguments();
    Method main = Class.forName(words.get(0)).getMethod("main", String[].class);
    return run(
        arguments -> main.invoke(null, (Object) arguments),
        words.stream().skip(1).map(word -> word.replace(Command.DATA, "" + directory)).toArray());
  }
}
