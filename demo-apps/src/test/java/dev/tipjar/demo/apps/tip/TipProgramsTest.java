package dev.tipjar.demo.apps.tip;

import static dev.tipjar.demo.apps.Programs.crc;
import static dev.tipjar.demo.apps.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tipjar.demo.data.Grids;
import dev.tipjar.demo.data.JoinTables;
import dev.tipjar.demo.data.ObjectFiles;
import dev.tipjar.demo.data.Speech;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"plain", "hints", "threads"})
class TipProgramsTest {
  private final String mode;

  @TempDir Path directory;

  TipProgramsTest(String mode) {
    this.mode = mode;
  }

  @Test
  void slicesShowTheDensityThatWasWritten() throws Throwable {
    int side = 48;
    Grids.volume(side).generator().writeTo(directory);
    Random random = new Random(VolumeSlices.SEED);
    ByteArrayOutputStream images = new ByteArrayOutputStream();
    for (int slice = 0; slice < 3; slice++) {
      Plane plane = new Plane(random, side);
      for (int pixel = 0; pixel < side * side; pixel++) {
        int u = pixel % side - side / 2;
        int v = pixel / side - side / 2;
        int[] at = IntStream.range(0, 3).map(axis -> plane.coordinate(axis, u, v)).toArray();
        boolean inside = IntStream.of(at).allMatch(c -> c >= 0 && c < side);
        images.write(inside ? (int) (255 * Grids.density(at[0], at[1], at[2])) : 0);
      }
    }

    assertThat(run(VolumeSlices::main, mode, directory.resolve("volume.bin"), 3))
        .isEqualTo("3 slices, checksum " + crc(images.toByteArray()));
  }

  @Test
  void solverMatchesTheClosedFormForTwoRows() throws Throwable {
    Grids.matrix(2).generator().writeTo(directory);
    Path matrix = directory.resolve("matrix.bin");
    DoubleBuffer cells = ByteBuffer.wrap(Files.readAllBytes(matrix)).asDoubleBuffer();
    double first = 0;
    double second = 0;
    double cross = 0;
    for (int i = 0; i < Solver.COLUMNS; i++) {
      first += cells.get(i) * cells.get(i);
      second += cells.get(Solver.COLUMNS + i) * cells.get(Solver.COLUMNS + i);
      cross += cells.get(i) * cells.get(Solver.COLUMNS + i);
    }
    double expected = Math.sqrt((first + second) / 2 + Math.hypot((first - second) / 2, cross));

    String printed = run(Solver::main, mode, matrix, 2000);

    assertThat(Double.parseDouble(printed.replaceAll(".* ", ""))).isCloseTo(expected, within(1e-6));
  }

  @Test
  void indexJoinAgreesWithAHashJoin() throws Throwable {
    JoinTables.of(3000, 2500).generator().writeTo(directory);
    ByteBuffer customers = ByteBuffer.wrap(Files.readAllBytes(directory.resolve("customers.bin")));
    ByteBuffer orders = ByteBuffer.wrap(Files.readAllBytes(directory.resolve("orders.bin")));
    Map<Integer, Integer> discounts = new HashMap<>();
    for (int at = 0; at < customers.limit(); at += IndexJoin.CUSTOMER_BYTES) {
      discounts.put(customers.getInt(at), customers.getInt(at + 4));
    }
    int joined = 0;
    long revenue = 0;
    for (int at = 0; at < orders.limit(); at += IndexJoin.ORDER_BYTES) {
      Integer discount = discounts.get(orders.getInt(at));
      if (discount != null) {
        joined++;
        revenue += orders.getInt(at + 4) * (100L - discount) / 100;
      }
    }

    assertThat(joined).isBetween(2300, 2500);
    assertThat(run(IndexJoin::main, mode, directory))
        .isEqualTo(joined + " orders joined, revenue " + revenue);
  }

  @Test
  void linkerOrdersByRankAndPatchesReferences() throws Throwable {
    writeObject("a.o", /* rank= */ 1, /* defines= */ 7, /* uses= */ 8);
    writeObject("b.o", /* rank= */ 0, /* defines= */ 8, /* uses= */ 7);
    Path list = Files.write(directory.resolve("objects.txt"), List.of("a.o", "b.o"));
    // The debug records of a and b; then b's code at 0 and a's at 8, each defining its second int.
    byte[] image = ints(-7, -8, 12, 800, 4, 700);

    assertThat(run(Linker::main, mode, list)).isEqualTo("2 objects linked, checksum " + crc(image));

    Files.write(list, List.of("a.o"));
    assertThatThrownBy(() -> run(Linker::main, mode, list)).hasMessage("undefined symbol 8");
  }

  @Test
  void generatedObjectsLink() throws Throwable {
    ObjectFiles.of(5).generator().writeTo(directory);

    assertThat(run(Linker::main, mode, directory.resolve("objects.txt")))
        .startsWith("5 objects linked");
  }

  @Test
  void decoderRecoversTheSentenceOnlyThroughTheModel() throws Throwable {
    Speech.of(5000, 20).generator().writeTo(directory);
    assertThat(wordsRight()).isGreaterThanOrEqualTo(17);

    Path bigrams = directory.resolve("bigrams.bin");
    Files.write(bigrams, new byte[(int) Files.size(bigrams)]);
    assertThat(wordsRight()).isLessThan(8);
  }

  private int wordsRight() throws Throwable {
    return Integer.parseInt(run(SpeechDecoder::main, mode, directory).replaceAll(" of 20 .*", ""));
  }

  private void writeObject(String name, int rank, int defines, int uses) throws IOException {
    try (OutputStream out = Files.newOutputStream(directory.resolve(name))) {
      out.write(ints(ObjectFile.MAGIC, 56));
      out.write(ints(0, 100 * defines)); // Code, at 8.
      out.write(ints(-defines)); // A debug record, at 16.
      out.write(ints(1, defines, 4, 1, uses, 0, 1, 16, 4)); // Tables, at 20.
      out.write(ints(rank, 8, 8, 20, 36));
    }
  }

  private static byte[] ints(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Integer.BYTES);
    IntStream.of(values).forEach(bytes::putInt);
    return bytes.array();
  }
}
