package dev.tipjar.demo.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataStoreTest {
  @TempDir Path parent;

  @Test
  void generatesTheSameBytesEveryTimeAndLeavesNeighboursAlone(@TempDir Path other)
      throws IOException {
    Path neighbour = Files.writeString(parent.resolve("ledger-64"), "mine");
    Dataset ledger = FlatFiles.ledger(64);
    DataStore first = new DataStore(parent);
    DataStore second = new DataStore(other);

    first.generate(ledger);
    second.generate(ledger);

    assertThat(first.directoryOf(ledger).resolve("ledger.bin"))
        .hasSameBinaryContentAs(second.directoryOf(ledger).resolve("ledger.bin"));
    assertThat(new DataStore(parent).has(ledger)).isTrue();
    assertThat(neighbour).hasContent("mine");
  }

  @Test
  void refusesADirectoryThatItDidNotMake() throws IOException {
    Path taken = Files.createDirectory(parent.resolve(DataStore.DIRECTORY));

    assertThatThrownBy(() -> new DataStore(parent)).hasMessageContaining("not the demo's own");
    assertThat(taken).isEmptyDirectory();
  }

  @Test
  void failedGeneratorLeavesNothing() throws IOException {
    Dataset broken =
        new Dataset(
            "broken",
            directory -> {
              Files.writeString(directory.resolve("half"), "x");
              throw new IOException("disk full");
            });

    assertThatThrownBy(() -> new DataStore(parent).generate(broken)).hasMessage("disk full");
    assertThat(parent.resolve(DataStore.DIRECTORY).toFile().list()).containsExactly("README.txt");
  }

  @Test
  void filesAndDirectoriesAreDatedOverAMinuteBack() throws IOException {
    Dataset tree =
        new Dataset(
            "tree",
            root -> Files.writeString(Files.createDirectory(root.resolve("a")).resolve("b"), "x"));
    DataStore store = new DataStore(parent);
    store.generate(tree);

    for (String name : List.of("", "a", "a/b")) {
      assertThat(Files.getLastModifiedTime(store.directoryOf(tree).resolve(name)).toInstant())
          .isBefore(Instant.now().minusSeconds(60));
    }
  }

  @Test
  void newDataRestsForOverTwoSecondsAndOldDataNotAtAll() throws IOException {
    DataStore store = new DataStore(parent);
    store.generate(Dataset.EMPTY);
    Instant made =
        ((FileTime) Files.getAttribute(store.directoryOf(Dataset.EMPTY), "unix:ctime")).toInstant();

    assertThat(store.timeToSettle(Dataset.EMPTY, made)).isGreaterThan(Duration.ofSeconds(2));
    assertThat(store.timeToSettle(Dataset.EMPTY, made.plusSeconds(3))).isZero();
    assertThat(store.timeToSettle(Dataset.EMPTY, made.minusSeconds(3600)))
        .as("a server whose clock runs ahead")
        .isEqualTo(DataStore.SETTLING);
  }
}
