package dev.tipjar.agent.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.trace.TraceEncoder;
import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cache.trace.TraceEvent.Found;
import dev.tipjar.cache.trace.TraceEvent.Read;
import dev.tipjar.cache.trace.TraceHeader;
import dev.tipjar.cli.trace.TraceReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TraceBufferTest {
  private static final int LIMIT_BYTES = 64 << 10;

  private final TraceBuffer buffer = new TraceBuffer(new TraceHeader(0, 1, "app"), LIMIT_BYTES);
  private final ByteArrayOutputStream file = new ByteArrayOutputStream();

  @Test
  void whileNobodyWritesReadsAreCountedAndDroppedRatherThanHeld() throws IOException {
    for (long i = 0; i < 100_000; i++) {
      buffer.read("/f", i * 8192, 4096, Found.HIT, System.nanoTime(), 0);
    }

    List<TraceEvent> events = finish();
    assertThat(file.size()).isLessThan(LIMIT_BYTES + 1024);
    assertThat(events.get(events.size() - 1))
        .isEqualTo(new TraceEvent.Lost(100_000 - (events.size() - 1)));
  }

  @Test
  void tinyReadsAreJoinedUntilOneJumpsOrStallsAndOnlyAStallHasASite() throws IOException {
    for (long offset : new long[] {0, 10, 20, 500, 510}) {
      buffer.read("/f", offset, 10, Found.HIT, System.nanoTime(), 0);
    }
    buffer.read("/f", 520, 10, Found.MISS, System.nanoTime(), 1_000_000);

    assertThat(finish())
        .map(Read.class::cast)
        .map(
            read ->
                List.<Object>of(read.offset(), read.length(), read.calls(), read.site().isEmpty()))
        .containsExactly(
            List.of(0L, 30, 3, true), List.of(500L, 20, 2, true), List.of(520L, 10, 1, false));
  }

  private List<TraceEvent> finish() throws IOException {
    buffer.close();
    file.writeBytes(TraceEncoder.preamble());
    buffer.take(true).forEach(file::writeBytes);
    TraceReader reader = new TraceReader(new ByteArrayInputStream(file.toByteArray()));
    List<TraceEvent> events = new ArrayList<>();
    for (TraceEvent event = reader.next(); event != null; event = reader.next()) {
      events.add(event);
    }
    assertThat(reader.defect()).isEmpty();
    return events;
  }
}
