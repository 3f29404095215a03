package dev.tipjar.inference.speculation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.inference.speculation.strategy.SiteReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What one run learns of its loops, as a profile hands it to the next. */
// A thread of its own also keeps speculation out of JUnit's loops.
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class VerdictsTest {
  @TempDir Path directory;

  private record Result(Map<String, Boolean> verdicts, List<String> tried) {}

  @Test
  void aLoopThatDidNotPayIsPassedOverForOneThatDid() throws IOException {
    Result first = run(Map.of());
    String chain = site(first, ".follow");
    String starts = site(first, ".followAll");
    assertThat(first.verdicts()).containsEntry(chain, false).containsEntry(starts, true);

    assertThat(run(first.verdicts()).tried()).contains(starts).doesNotContain(chain);
  }

  @Test
  void aLoopThatDidNotPayIsStillTriedWhereNoneDid() throws IOException {
    String starts = site(run(Map.of()), ".followAll");

    assertThat(run(Map.of(starts, false)).verdicts()).containsEntry(starts, true);
  }

  private static String site(Result result, String method) {
    List<String> sites =
        result.tried().stream().filter(site -> site.contains(method + " ")).toList();
    assertThat(sites).as("%s in %s", method, result).hasSize(1);
    return sites.get(0);
  }

  private Result run(Map<String, Boolean> earlier) throws IOException {
    try (Storage storage = new Storage();
        Table table =
            new Table(storage, storage.table(directory.resolve("table"), Storage.BLOCKS))) {
      storage.speculator.assume(earlier);
      followAll(table, Storage.shuffledBlocks(400));
      List<SiteReport> sites = storage.speculator.stats().sites();
      return new Result(
          storage.speculator.verdicts(), sites.stream().map(SiteReport::site).toList());
    }
  }

  private static void followAll(Table table, long[] starts) {
    for (long start : starts) {
      follow(table, start);
    }
  }

  /** Each read names the next, so this loop alone gives nothing to fetch ahead. */
  private static void follow(Table table, long start) {
    long block = start;
    for (int hop = 0; hop < 2; hop++) {
      block = table.link(block);
    }
  }
}
