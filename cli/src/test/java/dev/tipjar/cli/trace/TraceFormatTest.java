package dev.tipjar.cli.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.cache.trace.Format;
import dev.tipjar.cache.trace.TraceEncoder;
import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cache.trace.TraceEvent.Found;
import dev.tipjar.cache.trace.TraceEvent.Read;
import dev.tipjar.cache.trace.TraceHeader;
import dev.tipjar.fuzz.Damage;
import dev.tipjar.fuzz.Fuzz;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class TraceFormatTest {
  private static final TraceHeader HEADER = new TraceHeader(1_700_000_000_000L, 42, "app.jar");
  private static final int PREAMBLE_BYTES = 9;
  private static final List<String> SITE = List.of("a.B.c(B.java:3)");
  private static final List<TraceEvent> SAMPLE_EVENTS =
      List.of(
          new TraceEvent.SlowOpen("/d/\u00e9", 1000, 2_000_000, SITE),
          new Read("/d/\u00e9", 8192, 4096, 1, 1, 3_000_000, 900_000, Found.MISS, SITE),
          new Read("/d/\u00e9", 0, 100, 100, 7, 2_500_000, 0, Found.HIT, List.of()),
          new TraceEvent.Mapped("/d/m", List.of()),
          new TraceEvent.Lost(5),
          new TraceEvent.Counters(9_000_000, Map.of("hits", "100")));

  /** Written by version 1. It must stay readable. */
  private static final String SAMPLE =
      "5449504a415254520100000061c1279c060180d095ffbc312a076170702e6a61720200052f642fc3"
          + "a90301010f612e422e6328422e6a6176613a332904000101d00fde00018020840701808001f02eb8"
          + "076464ffbf01e7070201042f642f6d050100060507a8460104686974730331303008";

  private record Parsed(TraceHeader header, List<TraceEvent> events, Optional<String> defect) {}

  @Test
  void aStoredTraceOfVersionOneIsRead() throws IOException {
    assertThat(parse(HexFormat.of().parseHex(SAMPLE)))
        .isEqualTo(new Parsed(HEADER, SAMPLE_EVENTS, Optional.empty()));
  }

  @Test
  void eventsSurviveMoreFilesAndSitesThanThereAreSlots() throws IOException {
    List<TraceEvent> events = randomEvents(new Random(1), 30_000, 20_000);

    assertThat(parse(encode(events, 4096))).isEqualTo(new Parsed(HEADER, events, Optional.empty()));
  }

  @Test
  void aSequentialReadTakesThreeBytes() {
    List<TraceEvent> events = new ArrayList<>();
    for (long i = 0; i < 1000; i++) {
      events.add(new Read("/f", i * 8192, 8192, 1, 1, i * 20_000, 0, Found.HIT, List.of()));
    }

    assertThat(encode(events, 32 << 10).length).isLessThan(3100);
  }

  @Test
  void aTraceCutAnywhereGivesTheEventsBeforeTheCut() throws IOException {
    List<TraceEvent> events = randomEvents(new Random(2), 40, 5);
    byte[] whole = encode(events, 100);
    int headerEnd = encode(List.of(), 100).length - 1;
    int most = 0;
    for (int length = headerEnd; length < whole.length; length++) {
      Parsed parsed = parse(Arrays.copyOf(whole, length));
      assertThat(parsed.events()).isEqualTo(events.subList(0, parsed.events().size()));
      assertThat(parsed.events().size()).isBetween(most, most + 1);
      assertThat(parsed.defect().orElseThrow()).contains("cut short");
      most = parsed.events().size();
    }
    assertThat(most).isEqualTo(events.size());
  }

  @Test
  void aFlippedBitIsNeverTakenForAWholeTrace() throws IOException {
    Random random = new Random(3);
    byte[] whole = encode(randomEvents(random, 60, 5), 200);
    for (int round = 0; round < 2000; round++) {
      byte[] damaged = whole.clone();
      int at = random.nextInt(whole.length);
      damaged[at] ^= (byte) (1 << random.nextInt(8));
      try {
        assertThat(parse(damaged).defect()).as("a flip in byte %d", at).isPresent();
      } catch (TraceFormatException e) {
        assertThat(at).isLessThan(400);
      }
    }
  }

  @Test
  void garbageUnderAGoodChecksumGivesOnlyPossibleReads() {
    int head = PREAMBLE_BYTES + Format.CHUNK_HEAD_BYTES;
    Fuzz.rounds(
        3000,
        random -> {
          byte[] whole = encode(randomEvents(random, 30, 5), Integer.MAX_VALUE);
          byte[] records = Damage.bytes(Arrays.copyOfRange(whole, head, whole.length), random);
          CRC32 crc = new CRC32();
          crc.update(records);
          ByteBuffer trace =
              ByteBuffer.allocate(head + records.length).put(TraceEncoder.preamble());
          trace.putInt(records.length).putInt((int) crc.getValue()).put(records);
          Parsed parsed;
          try {
            parsed = parse(random.nextInt(8) == 0 ? Damage.bytes(whole, random) : trace.array());
          } catch (TraceFormatException e) {
            return false;
          }
          for (TraceEvent event : parsed.events()) {
            if (event instanceof Read read) {
              assertThat(read.offset() | read.startNanos() | read.stallNanos()).isNotNegative();
              assertThat(read.offset() + read.length()).isGreaterThan(read.offset());
            }
          }
          return parsed.defect().isEmpty();
        });
  }

  @Test
  void whatIsNoTraceOfOursIsNamed() {
    byte[] newer = encode(List.of(), 100);
    newer[PREAMBLE_BYTES - 1] = 2;

    assertThatThrownBy(() -> parse(newer)).hasMessageContaining("format version 2");
    assertThatThrownBy(() -> parse(new byte[0])).hasMessage("it is empty");
    assertThatThrownBy(() -> parse(TraceEncoder.preamble())).hasMessageContaining("header");
    assertThatThrownBy(() -> parse("1\n2\n3\n4\n5\n".getBytes(StandardCharsets.UTF_8)))
        .hasMessageContaining("not a trace");
  }

  private static List<TraceEvent> randomEvents(Random random, int count, int names) {
    List<TraceEvent> events = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String path = "/f" + random.nextInt(names);
      boolean stalled = random.nextBoolean();
      List<String> site = stalled ? List.of("x", "s" + random.nextInt(names)) : List.of();
      int length = 4096 << random.nextInt(2);
      events.add(
          random.nextInt(8) == 0
              ? SAMPLE_EVENTS.get(random.nextInt(SAMPLE_EVENTS.size()))
              : new Read(
                  path,
                  random.nextLong(1L << 50),
                  length,
                  1 + random.nextInt(2),
                  random.nextInt(3),
                  random.nextLong(1L << 30) * 1000,
                  stalled ? random.nextLong(1, 9999) * 1000 : 0,
                  Format.FOUND.get(random.nextInt(4)),
                  site));
    }
    return events;
  }

  private static byte[] encode(List<TraceEvent> events, int chunkBytes) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(TraceEncoder.preamble());
    TraceEncoder encoder = new TraceEncoder(HEADER);
    for (TraceEvent event : events) {
      encoder.add(event);
      if (encoder.pendingBytes() >= chunkBytes) {
        out.writeBytes(encoder.takeChunk());
      }
    }
    encoder.end();
    out.writeBytes(encoder.takeChunk());
    return out.toByteArray();
  }

  private static Parsed parse(byte[] bytes) throws IOException {
    TraceReader reader = new TraceReader(new ByteArrayInputStream(bytes));
    List<TraceEvent> events = new ArrayList<>();
    for (TraceEvent event = reader.next(); event != null; event = reader.next()) {
      events.add(event);
    }
    return new Parsed(reader.header(), events, reader.defect());
  }
}
