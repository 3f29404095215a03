package dev.tipjar.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.cache.trace.TraceEncoder;
import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cache.trace.TraceEvent.Found;
import dev.tipjar.cache.trace.TraceEvent.Read;
import dev.tipjar.cache.trace.TraceHeader;
import dev.tipjar.cli.trace.TraceFormatException;
import dev.tipjar.cli.trace.TraceReader;
import dev.tipjar.fuzz.Damage;
import dev.tipjar.fuzz.Fuzz;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ReportTest {
  private static final long MILLI = 1_000_000;
  private static final List<String> SITE =
      List.of(
          "java.io.RandomAccessFile.read(RandomAccessFile.java:1)",
          "org.library.Store.page(Store.java:2)",
          "com.acme.orders.Lookup.find(Lookup.java:3)",
          "com.acme.Main.main(Main.java:4)");

  private static final Map<String, String> COUNTERS =
      Map.of(
          "capacityBytes",
          "8192",
          "blockBytes",
          "4096",
          "prefetchedBytes",
          "9000",
          "wastedBytes",
          "10",
          "sources.a.hintedBlocks",
          "3",
          "sources.a.usedBlocks",
          "1",
          "sources.a.wastedBlocks",
          "2");

  private final List<TraceEvent> events = new ArrayList<>();
  @TempDir Path directory;

  @Test
  void missesNameTheUsersOwnMethodAndItsUsualLength() throws IOException {
    readPages("/data", 100, Found.MISS);

    assertThat(advice())
        .singleElement()
        .satisfies(
            item -> {
              assertThat(item.reason())
                  .contains("in Lookup.find(Lookup.java:3), called by Main.main(Main.java:4).");
              assertThat(item.code()).contains("lengths = \"4096\"");
            });
  }

  @Test
  void aMissInEachOfManyFilesSuggestsDisclosingWholeFiles() throws IOException {
    for (int i = 0; i < 100; i++) {
      readPages("/data/" + i, 1, Found.MISS);
    }

    assertThat(advice())
        .extracting(Advice.Item::code)
        .containsExactly("@Discloses(files = \"$0\")");
    assertThat(page()).contains("All files, in the order of first use", "And 88 more.");
  }

  @Test
  void theCacheIsTooSmallOnlyIfWhatDidNotFitIsMissedAgain() throws IOException {
    events.add(new TraceEvent.Counters(0, Map.of("capacityBytes", "1048576")));
    readPages("/data", 2048, Found.MISS);
    assertThat(advice()).extracting(Advice.Item::title).doesNotContain("The cache is too small");

    readPages("/data", 2048, Found.MISS);
    assertThat(advice().get(0).code()).isEqualTo("cache=9m");

    events.add(new TraceEvent.Counters(0, Map.of("capacityBytes", "16777216")));
    assertThat(advice()).extracting(Advice.Item::title).doesNotContain("The cache is too small");
  }

  @Test
  void lateHitsBlameADepthLimitOnlyIfThereIsOne() throws IOException {
    readPages("/data", 100, Found.LATE);
    assertThat(advice().get(0).title()).isEqualTo("The storage sets the pace");

    events.add(new TraceEvent.Counters(0, Map.of("options.depth", "2")));
    assertThat(advice().get(0).code()).isEqualTo("depth=auto");
  }

  @Test
  void slowOpensSuggestDisclosureOnlyIfTheFilesWereNotForeseen() throws IOException {
    for (int i = 0; i < 50; i++) {
      events.add(new TraceEvent.SlowOpen("/data/" + i, i * MILLI, MILLI, SITE));
    }
    assertThat(advice().get(0).code()).startsWith("@Discloses");

    events.add(new TraceEvent.Counters(0, Map.of("filesOpenedAhead", "48")));
    assertThat(advice().get(0).title()).isEqualTo("Opening files sets the pace");
  }

  @Test
  void aSourceThatWastesMoreThanItWinsIsNamedWithItsSwitch() throws IOException {
    events.add(
        new TraceEvent.Counters(
            0,
            Map.of(
                "blockBytes", "4096",
                "options.is-ppm", "on",
                "sources.is-ppm.usedBlocks", "10",
                "sources.is-ppm.wastedBlocks", "512",
                "sources.streams.usedBlocks", "9000",
                "sources.streams.wastedBlocks", "512")));

    assertThat(advice()).extracting(Advice.Item::code).containsExactly("is-ppm=off");
  }

  @Test
  void aRunThatNeverWaitsNeedsNoChange() throws IOException {
    readPages("/data", 100, Found.WARM);

    assertThat(advice()).extracting(Advice.Item::title).containsExactly("Nothing to change");
  }

  @Test
  void aReadIsDrawnAtItsTimeAndOffsetInItsColour() throws IOException {
    events.add(new Read("/f", 0, 1, 1, 1, 0, MILLI, Found.MISS, SITE));
    events.add(new Read("/f", 999_999, 1, 1, 1, 100 * MILLI, 0, Found.HIT, List.of()));

    assertThat(page())
        .containsPattern("class='dots miss'[^>]* d='M0 71h1v1h-1z'")
        .containsPattern("class='dots hit'[^>]* d='M319 0h1v1h-1z'");
  }

  @Test
  void nothingInATraceBecomesMarkup() throws IOException {
    String hostile = "'\"><img src=x>{}&lt;\u202e\n";
    readPages(hostile, 100, Found.MISS);
    events.add(new TraceEvent.Mapped(hostile, List.of(hostile)));
    events.add(new TraceEvent.SlowOpen(hostile, 0, MILLI, List.of(hostile)));
    events.add(
        new TraceEvent.Counters(0, Map.of("sources." + hostile.strip() + ".usedBlocks", hostile)));

    assertThat(page())
        .contains("&#39;&#34;&#62;&#60;img src=x&#62;{}&#38;lt;\\u202e\\u000a")
        .doesNotContain("<img", "\u202e", "http:", "https:");
  }

  @Test
  void anyTraceThatHasAHeaderGivesAPage() {
    readPages("/data", 20, Found.MISS);
    readPages("/other", 5, Found.LATE);
    events.add(new TraceEvent.Mapped("/m", SITE));
    events.add(new TraceEvent.SlowOpen("/o", MILLI, 90 * MILLI, SITE));
    events.add(new TraceEvent.Lost(3));
    Fuzz.rounds(
        300,
        random -> {
          Map<String, String> counters = new HashMap<>(COUNTERS);
          counters.replaceAll(
              (key, value) -> random.nextInt(4) == 0 ? Damage.text(value, random) : value);
          events.add(0, new TraceEvent.Counters(MILLI, counters));
          byte[] whole = trace();
          events.remove(0);
          // Its one chunk claims to be longer than it is, so that no checksum keeps the garbage
          // out.
          ByteBuffer.wrap(whole).putInt(TraceEncoder.preamble().length, 1 << 20);
          try {
            assertThat(page(Damage.bytes(whole, random)))
                .endsWith("</html>\n")
                .doesNotContain("NaN", "Infinity");
            return true;
          } catch (TraceFormatException noHeader) {
            return false;
          }
        });
  }

  @Test
  void theCommandReadsGzipAndNeverOverwritesTheTrace() throws IOException {
    readPages("/data", 3, Found.HIT);
    Path zipped = directory.resolve("t.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
      out.write(trace());
    }

    report(zipped.toString());
    assertThat(directory.resolve("t.gz.html")).content().contains("reads of 12 KiB in 1 file");
    assertThatThrownBy(() -> report(zipped.toString(), "-o", zipped.toString()))
        .hasMessageContaining("would overwrite");
    assertThatThrownBy(() -> report(zipped + ".html")).hasMessageContaining("not a trace");
    assertThatThrownBy(() -> report(zipped + "x")).hasMessageContaining("no such file");
  }

  private static void report(String... arguments) {
    ReportCommand command = new ReportCommand();
    new CommandLine(command).setOut(new PrintWriter(Writer.nullWriter())).parseArgs(arguments);
    command.run();
  }

  private void readPages(String path, int pages, Found found) {
    long stall = found == Found.MISS || found == Found.LATE ? MILLI : 0;
    for (long page = 0; page < pages; page++) {
      List<String> site = stall > 0 ? SITE : List.of();
      events.add(
          new Read(path, page * 4096, 4096, 1, 1, events.size() * MILLI, stall, found, site));
    }
  }

  private byte[] trace() {
    TraceEncoder encoder = new TraceEncoder(new TraceHeader(0, 1, "com.acme.Main"));
    events.forEach(encoder::add);
    encoder.end();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(TraceEncoder.preamble());
    out.writeBytes(encoder.takeChunk());
    return out.toByteArray();
  }

  private List<Advice.Item> advice() throws IOException {
    return Advice.on(new Summary(reader(trace())));
  }

  private String page() throws IOException {
    return page(trace());
  }

  private static String page(byte[] trace) throws IOException {
    Summary run = new Summary(reader(trace));
    return Page.of(run, Advice.on(run), Plots.of(run, reader(trace)));
  }

  private static TraceReader reader(byte[] trace) throws IOException {
    return new TraceReader(new ByteArrayInputStream(trace));
  }
}
