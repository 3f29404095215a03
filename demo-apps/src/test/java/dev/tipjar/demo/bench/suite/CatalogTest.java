package dev.tipjar.demo.bench.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.demo.bench.model.Workload;
import java.util.List;
import org.junit.jupiter.api.Test;

class CatalogTest {
  @Test
  void namesAreUniqueOutsideTheDemo() {
    assertThat(names("all"))
        .doesNotHaveDuplicates()
        .containsAll(names("demo"))
        .contains("start-up");
  }

  @Test
  void workloadsAreChosenByNamePatternOrSuiteAndRunOnce() {
    assertThat(names("stride-nas")).containsExactly("stride-nas");
    assertThat(names("h2-*", "h2-nas", "overhead"))
        .containsExactly("h2-nas", "h2-far", "start-up", "unpredictable-nas");
    assertThat(names("sweep")).hasSize(6 * 4);
  }

  @Test
  void theRealClientsRunOnlyWhenNamed() {
    assertThat(names("mounts")).hasSize(4 * 5).doesNotContainAnyElementsOf(names("all"));
    assertThat(names("tree-rclone-*")).containsExactly("tree-rclone-s3", "tree-rclone-webdav");
  }

  private static List<String> names(String... wanted) {
    return new Catalog(1)
        .select(List.of(wanted)).stream()
            .flatMap(suite -> suite.workloads().stream())
            .map(Workload::name)
            .toList();
  }
}
