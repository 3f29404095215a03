package dev.tipjar.inference.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.cache.CacheStats.DeviceStats;
import dev.tipjar.fuzz.Damage;
import dev.tipjar.fuzz.Fuzz;
import dev.tipjar.inference.ppm.Context;
import dev.tipjar.inference.ppm.IntervalGraph;
import dev.tipjar.inference.ppm.Step;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfileFileTest {
  private static final String JOB = "Sample run";

  @TempDir Path directory;
  private Path file;
  private byte[] sample;

  @BeforeEach
  void readSample() throws IOException {
    file = directory.resolve("profile");
    try (InputStream in = getClass().getResourceAsStream("version-1.profile")) {
      sample = in.readAllBytes();
    }
  }

  @Test
  void theStoredSampleMeansWhatItDid() throws Exception {
    Profile profile = ProfileFormat.decode(sample);
    Profile.Run run = profile.runs.get(0);
    Recording recording = Recording.decode(run.recording);
    assertThat(run.job).isEqualTo(Job.of(JOB));
    assertThat(recording.blockShift()).isEqualTo(9);
    assertThat(recording.paths()).containsExactly("/data/index", "/data/größen");
    assertThat(recording.strands().get(0).ranges)
        .startsWith(Range.of(0, 900, 3), Range.of(0, 17, 1), Range.of(1, 0, 1))
        .hasSize(42);
    assertThat(profile.devices.get("/data"))
        .extracting(DeviceStats::diskNanos, DeviceStats::depth)
        .containsExactly(3_000_000L, 16);
    assertThat(profile.sites).containsEntry("Sample.main (loop 1)", true);
    IntervalGraph graph = new IntervalGraph(8);
    graph.restore(profile.graphs.get("/data/größen"));
    Context context = new Context();
    context.push(new Step(5120, 512));
    assertThat(graph.predict(context, 1)).isEqualTo(new Step(5120, 512));
    assertThat(ProfileFormat.encode(profile)).isEqualTo(sample);
  }

  @Test
  void everyTruncationAndEveryFlippedBitIsRefused() {
    for (int length = 0; length < sample.length; length++) {
      byte[] cut = Arrays.copyOf(sample, length);
      assertThatThrownBy(() -> ProfileFormat.decode(cut))
          .hasMessage(length == 0 ? "is empty" : "is truncated");
    }
    for (int bit = 0; bit < 8 * sample.length; bit++) {
      byte[] flipped = sample.clone();
      flipped[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThatThrownBy(() -> ProfileFormat.decode(flipped))
          .isInstanceOf(UnusableProfileException.class);
    }
  }

  @Test
  void noBodyWithAGoodChecksumBreaksTheParserOrTheRun() {
    byte[] body = Arrays.copyOfRange(sample, ProfileFormat.HEADER_BYTES, sample.length);
    Fuzz.rounds(
        10_000,
        random -> {
          byte[] bytes =
              random.nextInt(8) == 0
                  ? Damage.bytes(sample, random)
                  : ProfileFormat.seal(Damage.bytes(body, random));
          try {
            for (Profile.Run run : ProfileFormat.decode(bytes).runs) {
              Recording.decode(run.recording);
            }
          } catch (UnusableProfileException e) {
            return false;
          }
          if (random.nextInt(8) == 0) {
            Files.write(file, bytes);
            FakeRun run = new FakeRun(file, JOB).read("/data/größen", 0, 10, 20, 30, 40).exit();
            assertThat(run.warnings).isEmpty();
          }
          return true;
        });
  }

  @Test
  void aDamagedFileGetsOneWarningAndIsReplaced() throws IOException {
    sample[sample.length / 2] ^= 1;
    Files.write(file, sample);
    assertThat(new FakeRun(file, JOB).read("/data/a", 7).exit().warnings)
        .containsExactly(
            "profile " + file + " is corrupt: its checksum is wrong; this run starts a new one");
    assertThat(new FakeRun(file, JOB).read("/data/a", 7).misses()).isZero();
  }

  @Test
  void aNewerFileIsLeftAloneEvenIfItArrivesDuringTheRun() throws IOException {
    FakeRun early = new FakeRun(file, JOB).read("/data/a", 7);
    sample[11] = 2;
    Files.write(file, sample);
    for (FakeRun run : List.of(early, new FakeRun(file, JOB).read("/data/a", 7))) {
      assertThat(run.exit().warnings).singleElement().asString().contains(file + " has the newer");
      assertThat(file).hasBinaryContent(sample);
    }
  }

  @Test
  void aFileThatIsNoProfileIsLeftAlone() throws IOException {
    Files.writeString(file, "export PATH=/bin");
    assertThat(new FakeRun(file, JOB).read("/data/a", 7).exit().warnings)
        .singleElement()
        .asString()
        .contains("not a profile");
    assertThat(file).hasContent("export PATH=/bin");
  }

  @Test
  void aDirectoryThatHasGoneGetsOneWarning() throws IOException {
    FakeRun run = new FakeRun(file, JOB).read("/data/a", 7);
    Files.delete(directory);
    assertThat(run.exit().warnings).singleElement().asString().contains("could not be written");
  }

  @Test
  void savingKeepsALinkAndPermissionsAndNoArguments() throws IOException {
    Files.write(file, sample);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(directory.resolve("link"), file);
    new FakeRun(link, "Main --password=secret").read("/data/new", 7).exit();
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
        .contains("/data/new")
        .doesNotContain("secret");
  }

  @Test
  void aLockLeftByADeadJvmIsTakenOver() throws IOException {
    Files.createFile(directory.resolve("profile.lock"));
    new FakeRun(file, JOB).read("/data/a", 7).exit();
    assertThat(directory.toFile().list()).containsExactly("profile");
  }

  @Test
  void concurrentWritersLoseNothingAndReadersSeeOnlyWholeFiles() throws Exception {
    ProfileFile shared = new ProfileFile(file.toFile(), 1 << 20);
    List<Callable<Integer>> writers = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      Profile learned = new Profile();
      learned.putSite("site " + i, true);
      writers.add(
          () -> {
            shared.update(learned);
            return shared.read().sites.size();
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try {
      for (Future<Integer> seen : pool.invokeAll(writers)) {
        assertThat(seen.get()).isPositive();
      }
    } finally {
      pool.shutdown();
    }
    assertThat(shared.read().sites).hasSize(40);
    assertThat(directory.toFile().list()).containsExactly("profile");
  }
}
