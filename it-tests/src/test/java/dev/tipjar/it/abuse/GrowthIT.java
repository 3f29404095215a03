package dev.tipjar.it.abuse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Prints time and memory at one size and at ten times that. Only the bytes are asserted. */
@Tag("soak")
class GrowthIT {

  private static final int FILES = 10_000;

  private static Data data;

  @BeforeAll
  static void write() {
    data = new Data().with(GrowthIT::writeInto);
  }

  @ParameterizedTest
  @CsvSource({
    "JDK_17, mebibytes, 400",
    "JDK_25, files, " + FILES,
    "JDK_17, disclosed reads, 20000",
    "JDK_25, reads in 64 threads, 19200",
  })
  void tenTimesTheWork(Jdk jdk, String work, int usualSize) {
    for (int size : List.of(usualSize, 10 * usualSize)) {
      Fork fork =
          Fork.of(jdk, Grower.class, "{}", work, Integer.toString(size))
              // A heap that starts small keeps garbage from passing for resident memory.
              .jvm("-Xms20m", "-Xmx128m", "-Xmn8m", "-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0")
              .lasting(Duration.ofMinutes(5));
      String[] warm = fork.onLocalDisk(data).run().assertClean().stdout().split("\\s");
      Run run = fork.onSlow("nas,rtt_us=1000,meta_us=0", data).agent("cache=32m").run();
      String[] cold = run.assertClean().stdout().split("\\s");

      assertThat(cold[0]).isEqualTo(warm[0]);
      assertThat(run.stats().enabled()).isTrue();
      assertThat(run.stats().count("prefetches")).isPositive();
      System.out.printf(
          "%,d %s: %s ms, %s ms of processor; added %.1f MiB of live heap, %.1f MiB resident%n",
          size, work, cold[1], cold[2], added(cold[3], warm[3]), added(cold[4], warm[4]));
    }
  }

  private static double added(String withKib, String withoutKib) {
    return (Long.parseLong(withKib) - Long.parseLong(withoutKib)) / 1024.0;
  }

  /** The large file has a page of data in each mebibyte, and holes between. */
  private static void writeInto(Path directory) throws IOException {
    try (RandomAccessFile large =
        new RandomAccessFile(directory.resolve(Work.LARGE).toFile(), "rw")) {
      large.setLength(Grower.FILE_BYTES);
      for (long at = 0; at < Grower.FILE_BYTES; at += 1 << 20) {
        large.seek(at);
        large.write(Data.bytes("at " + at, 4096));
      }
    }
    for (int count : List.of(FILES, 10 * FILES)) {
      Path flat = Files.createDirectory(directory.resolve(Integer.toString(count)));
      for (int index = 0; index < count; index++) {
        Files.write(flat.resolve("f" + index), Data.bytes("f" + index, 500));
      }
    }
  }
}
