package dev.tipjar.it.abuse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Run;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that are huge, hollow, empty, oddly named, or damaged while they are read. */
class OddFilesIT {

  private static final String DEVICE = "nas,rtt_us=500,meta_us=200";

  /** A shell makes them, since this JVM's locale may not spell them. \357\277\275 is U+FFFD. */
  private static final String NAMES =
      """
      mkdir names; cd names
      for n in 1 2 3 4 5; do
        for form in 'a b' ' ' 'gr\\303\\266\\303\\237e' '\\360\\237\\230\\200' '\\366' '\\377' \\
            '\\357\\277\\275' '?' 'a\\nb' '"\\\\*'; do
          head -c 9001 /dev/urandom > "$(printf "$form")$n"
        done
        : > empty$n
        truncate -s 70000 hollow$n
      done
      """;

  private static final Map<Jdk, Data> VICTIMS = new EnumMap<>(Jdk.class);
  private static Data odd;

  @BeforeAll
  static void write() {
    odd = new Data().with(OddFilesIT::writeOdd);
    for (Jdk jdk : List.of(Jdk.JDK_17, Jdk.JDK_25)) {
      VICTIMS.put(jdk, new Data());
      for (String name : Vandal.FILES) {
        VICTIMS.get(jdk).file(name, Vandal.FILE_BYTES);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"JDK_17, C", "JDK_25, C.UTF-8"})
  void sizesAndNamesMakeNoDifference(Jdk jdk, String locale) {
    Fork fork = Fork.of(jdk, Oddities.class, "{}").env("LC_ALL", locale);
    String alone = fork.onLocalDisk(odd).run().assertClean().stdout();
    Run run = fork.onSlowOrLocal(DEVICE, odd).agent("slow=0,trace=trace,profile=profile").run();

    assertThat(alone).hasLineCount(3 + 60 + 1);
    assertThat(run.assertClean().stdout()).isEqualTo(alone);
    assertThat(run.stats().enabled()).isTrue();
    assertThat(run.stats().servedBytes()).isGreaterThan(64 * 40 * 3_000);
    assertThat(run.stats().count("prefetches")).isPositive();
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void whatIsCutOrDeletedUnderAPrefetchIsSeenAsItIs(Jdk jdk) {
    Run run =
        Fork.of(jdk, Vandal.class, "{}")
            .onSlowOrLocal("nas", VICTIMS.get(jdk))
            .agent("slow=0")
            .run();

    assertThat(run.assertClean().stdout().lines())
        .containsExactly(
            "ends at 1234567", "ends at 10000", "ends at 3000000", "ends at 1234567", "gone");
    assertThat(run.stats().enabled()).isTrue();
    assertThat(run.stats().servedBytes()).isPositive();
    assertThat(run.stats().count("prefetches")).isPositive();
  }

  private static void writeOdd(Path directory) throws Exception {
    try (RandomAccessFile huge = new RandomAccessFile(directory.resolve("huge").toFile(), "rw")) {
      for (long mark : Oddities.MARKS) {
        huge.seek(mark - Oddities.AROUND_BYTES);
        huge.write(Data.bytes("at " + mark, 2 * Oddities.AROUND_BYTES));
      }
    }
    Process shell = new ProcessBuilder("sh", "-ec", NAMES).directory(directory.toFile()).start();
    assertThat(shell.waitFor()).isZero();
  }
}
