package dev.tipjar.it.real;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.harness.Stats;
import java.nio.file.Path;
import org.apache.lucene.store.Directory;
import org.h2.Driver;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.sqlite.JDBC;

/** Stores that write while they read keep their data, and their locks, under the agent. */
@Tag("soak")
class DatabasesIT {

  private static final int KILLED = 128 + 9;

  @ParameterizedTest
  @OldestAndNewestJdk
  void h2RecoversEveryCommitAfterAKill(Jdk jdk) {
    Data data = new Data().with(root -> new H2Store(root).create());

    Run killed = h2(jdk, "work").onSlow("nas", data).agent().run();

    assertThat(killed.exitCode()).as(killed.stderr()).isEqualTo(KILLED);
    assertThat(killed.stderr().lines())
        .as("all but the shell's notice")
        .allMatch(line -> line.contains("on-slow"));
    Stats.in(killed.directory().resolve(H2Store.STATS_BEFORE_THE_KILL)).assertPrefetched();
    // The kill may have cut the last line short.
    String committed = killed.stdout().substring(0, killed.stdout().lastIndexOf('\n'));
    Data copy = new Data().with(root -> Trees.copy(data.directory(), root));

    Run recovered = h2(jdk, "list").onSlow("nas", data).agent().run().assertClean();

    recovered.stats().assertPrefetched();
    assertThat(committed.lines())
        .hasSizeGreaterThanOrEqualTo(H2Store.COMMITS_BEFORE_THE_KILL)
        .isSubsetOf(recovered.stdout().lines().toList());
    Run alone = h2(jdk, "list").onLocalDisk(copy).run().assertClean();
    assertThat(recovered.stdout()).isEqualTo(alone.stdout());
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void luceneAnswersRightlyWhileItIndexes(Jdk jdk) {
    Data data = new Data().with(LuceneStore::create);
    Data copy = new Data().with(root -> Trees.copy(data.directory(), root));
    Fork lucene =
        Fork.of(jdk, LuceneStore.class, "{}")
            .library(Directory.class)
            // On a JDK that is newer than itself, Lucene logs what it does without.
            .jvm("-Djava.util.logging.config.file=/dev/null");

    Run alone = lucene.onLocalDisk(copy).run().assertClean();
    Run run = lucene.onSlow("nas", data).agent().run().assertClean();

    run.stats().assertPrefetched();
    assertThat(run.assertServed().stdout())
        .startsWith(LuceneStore.DOCUMENTS + " documents, intact: true")
        .isEqualTo(alone.stdout());
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void sqliteKeepsARivalOutUntilItCommits(Jdk jdk) {
    Path requests = Project.newDirectory("device").resolve("requests");
    Run run =
        Fork.of(jdk, SqliteStore.class, "{}", requests.toString())
            .library(JDBC.class)
            .jvm("--enable-native-access=ALL-UNNAMED")
            .onSlow("nas,log=" + requests, new Data().with(SqliteStore::create))
            .agent()
            .run()
            .assertClean();

    assertThat(run.stdout()).isEqualTo("busy written 2 ok\n".repeat(SqliteStore.DATABASES));
    run.stats().assertPrefetched();
    assertThat(run.directory().resolve(SqliteStore.OPENED_AHEAD)).isNotEmptyFile();
  }

  private static Fork h2(Jdk jdk, String task) {
    return Fork.of(jdk, H2Store.class, "{}", task).library(Driver.class);
  }
}
