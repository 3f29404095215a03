package dev.tipjar.demo.apps;

import static dev.tipjar.demo.apps.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.demo.apps.chase.HashWalk;
import dev.tipjar.demo.apps.chase.PointerChase;
import dev.tipjar.demo.apps.hinted.DisclosedSampleSum;
import dev.tipjar.demo.apps.hinted.PlannedSampleSum;
import dev.tipjar.demo.apps.hinted.TwoThreads;
import dev.tipjar.demo.apps.hinted.WrongHints;
import dev.tipjar.demo.apps.lookup.ParallelSampleSum;
import dev.tipjar.demo.apps.lookup.SampleSum;
import dev.tipjar.demo.apps.scan.StridedSum;
import dev.tipjar.demo.data.FlatFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LedgerProgramsTest {
  private static final int RECORDS = 200;

  private Path ledger;
  private ByteBuffer bytes;

  @BeforeEach
  void generate(@TempDir Path directory) throws IOException {
    FlatFiles.ledger(RECORDS).generator().writeTo(directory);
    ledger = directory.resolve("ledger.bin");
    bytes = ByteBuffer.wrap(Files.readAllBytes(ledger));
  }

  @Test
  void stridesAreTakenInTurn() throws Throwable {
    assertThat(run(StridedSum::main, ledger, 3, "7"))
        .isEqualTo("3 records, total " + total(0, 7, 14));
    assertThat(run(StridedSum::main, ledger, 5, "2,9"))
        .isEqualTo("5 records, total " + total(0, 2, 11, 13, 22));
  }

  @Test
  void everyFormOfTheSampleSumAgrees() throws Throwable {
    String expected = "50 records, total " + sampled(50, 0);

    assertThat(run(SampleSum::main, ledger, 50)).isEqualTo(expected);
    assertThat(run(ParallelSampleSum::main, ledger, 50)).isEqualTo(expected);
    assertThat(run(DisclosedSampleSum::main, ledger, 50)).isEqualTo(expected);
    assertThat(run(PlannedSampleSum::main, ledger, 50)).isEqualTo(expected);
  }

  @Test
  void chainVisitsEachRecordOfTheFirstHalfOnce() throws Throwable {
    String expected = "100 records, total " + firstHalf();

    assertThat(run(PointerChase::main, ledger, 100)).isEqualTo(expected);
    assertThat(run(WrongHints::main, ledger, 100)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "hints", "threads"})
  void twoThreadsEachTotalTheirHalf(String mode) throws Throwable {
    assertThat(run(TwoThreads::main, mode, ledger, 30, 100))
        .isEqualTo("sample total " + sampled(30, RECORDS / 2) + ", chain total " + firstHalf());
  }

  @Test
  void hashWalkGoesWhereTheBytesJustReadSendIt() throws Throwable {
    long second = ((long) bytes.getInt(Ledger.CRC_AT) >>> 1) % RECORDS;

    assertThat(run(HashWalk::main, ledger, 2)).isEqualTo("2 records, total " + total(0, second));
  }

  @Test
  void oneWrongByteIsNoticed() throws IOException {
    bytes.put(1234, (byte) ~bytes.get(1234));
    Files.write(ledger, bytes.array());

    assertThatThrownBy(() -> run(PointerChase::main, ledger, 1))
        .hasMessage("the record at 0 is damaged");
  }

  @Test
  void badArgumentsAreNamed() {
    assertThatThrownBy(() -> run(SampleSum::main, ledger)).hasMessageContaining("LEDGER COUNT");
    assertThatThrownBy(() -> run(SampleSum::main, ledger, "many"))
        .hasMessage("COUNT: 'many' is not a positive whole number");
    assertThatThrownBy(() -> run(TwoThreads::main, "fast", ledger, 1, 1))
        .hasMessage("plain|hints|threads: 'fast' is not a known choice");
  }

  private long firstHalf() {
    return total(LongStream.range(0, RECORDS / 2).toArray());
  }

  private long sampled(int count, int from) {
    return total(
        LongStream.of(Ledger.sample(count, from, RECORDS))
            .map(o -> o / Ledger.RECORD_BYTES)
            .toArray());
  }

  private long total(long... records) {
    return LongStream.of(records)
        .map(record -> bytes.getLong((int) record * Ledger.RECORD_BYTES + Ledger.AMOUNT_AT))
        .sum();
  }
}
