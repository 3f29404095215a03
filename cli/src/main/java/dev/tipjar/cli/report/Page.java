package dev.tipjar.cli.report;

import dev.tipjar.cache.trace.TraceEvent.Found;
import dev.tipjar.cli.common.Units;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Lays out the report. It has no script and refers to nothing outside itself. */
final class Page {
  private static final int ROWS = 12;
  private static final Map<Found, String> MEANINGS =
      Map.of(
          Found.HIT, "hit: there in time",
          Found.LATE, "late: waited for a prefetch",
          Found.MISS, "miss: waited for storage",
          Found.WARM, "warm: the kernel had it anyway");

  private final Html html = new Html();
  private final Summary run;

  private Page(Summary run) {
    this.run = run;
  }

  static String of(Summary run, List<Advice.Item> advice, List<Plot> plots) throws IOException {
    Page page = new Page(run);
    page.head();
    page.figures();
    page.advice(advice);
    page.plots(plots);
    page.files();
    page.sites();
    page.sources();
    page.counters();
    return page.html.add("</main></body></html>\n").toString();
  }

  private void head() throws IOException {
    html.add("<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>\n");
    html.add("<meta http-equiv='Content-Security-Policy'");
    html.add(" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n");
    html.add("<meta name='viewport' content='width=device-width, initial-scale=1'>\n");
    html.add("<title>tipjar: {}</title><style>\n", run.header.program());
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream("report.css"))) {
      html.add(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    }
    html.add("</style></head><body><main>\n<h1>tipjar report</h1>");
    html.add(
        "<p class='quiet'>{}, process {}, from {}</p>\n",
        run.header.program(),
        run.header.pid(),
        Instant.ofEpochMilli(run.header.startEpochMillis()).truncatedTo(ChronoUnit.SECONDS));
    run.defect.ifPresent(
        why -> html.add("<p class='warning'>This is only part of the trace, as {}.</p>\n", why));
    if (run.lostEvents > 0) {
      html.add(
          "<p class='warning'>{} reads are missing: the trace's disk was too slow.</p>\n",
          Units.count(run.lostEvents));
    }
  }

  private void figures() {
    Tally total = run.total;
    long slowReads = total.reads() - total.reads(Found.WARM);
    html.add("<div class='figures'>");
    figure(
        Units.time(total.stallNanos()),
        "stalled, in a run of " + Units.time((double) run.endNanos));
    figure(
        Units.count(total.reads()),
        "reads of "
            + Units.bytes(total.bytes)
            + " in "
            + Units.count(run.files.size())
            + (run.files.size() == 1 ? " file" : " files"));
    figure(
        Units.share((double) total.reads(Found.HIT), (double) slowReads),
        String.format(
            "hit, %s late, %s missed",
            Units.share((double) total.reads(Found.LATE), (double) slowReads),
            Units.share((double) total.reads(Found.MISS), (double) slowReads)));
    figure(
        Units.bytes((double) run.counter("prefetchedBytes")),
        "prefetched, " + Units.bytes((double) run.counter("wastedBytes")) + " never read");
    html.add("</div>\n");
  }

  private void figure(String value, String meaning) {
    html.add("<div><b>{}</b>{}</div>", value, meaning);
  }

  private void advice(List<Advice.Item> advice) {
    html.add("<h2>What to change</h2><ol class='advice'>\n");
    for (Advice.Item item : advice) {
      html.add("<li><b>{}.</b> {}", item.title(), item.reason());
      if (!item.code().isEmpty()) {
        html.add(" <code>{}</code>", item.code());
      }
      html.add("</li>\n");
    }
    html.add("</ol>\n");
  }

  private void plots(List<Plot> plots) {
    html.add("<h2>Offset against time</h2><p class='legend'>");
    for (Found found : List.of(Found.HIT, Found.LATE, Found.MISS, Found.WARM)) {
      html.add(
          "<span><i class='{}'></i>{}</span> ",
          Plot.styleOf(found),
          MEANINGS.getOrDefault(found, ""));
    }
    html.add("<span class='quiet'>A dot shows the worst of its reads.</span></p>\n");
    plots.forEach(plot -> plot.writeTo(html));
    if (plots.isEmpty()) {
      html.add("<p>The trace holds no reads.</p>\n");
    }
  }

  private void files() {
    table(
        "Stall by file",
        "File",
        "Stall",
        "",
        "Reads",
        "Bytes",
        "Hit",
        "Late",
        "Miss",
        "Warm",
        "Slow opens");
    for (Map.Entry<String, Tally> file :
        Summary.worstFirst(run.files).stream().limit(ROWS).toList()) {
      Tally tally = file.getValue();
      html.add("<tr><td class='name'>{}</td>", file.getKey());
      stall(tally);
      cells(Units.count(tally.reads()), Units.bytes(tally.bytes));
      for (Found found : List.of(Found.HIT, Found.LATE, Found.MISS, Found.WARM)) {
        cells(Units.count(tally.reads(found)));
      }
      cells(Units.count(tally.slowOpens));
      html.add("</tr>\n");
    }
    endTable(run.files.size());
  }

  private void sites() {
    table("Stall by call site", "Call site", "Stall", "", "Late", "Miss", "Slow opens", "Mean");
    for (Map.Entry<List<String>, Tally> site :
        Summary.worstFirst(run.sites).stream().limit(ROWS).toList()) {
      Tally tally = site.getValue();
      List<String> chain = Frames.chain(site.getKey(), run.header.program());
      html.add("<tr><td class='name'><details><summary>{}", chain.get(0));
      chain.stream()
          .skip(1)
          .limit(1)
          .forEach(caller -> html.add(" <span class='quiet'>from {}</span>", caller));
      html.add("</summary>");
      site.getKey().forEach(frame -> html.add("<div class='quiet'>{}</div>", frame));
      html.add("</details></td>");
      stall(tally);
      cells(
          Units.count(tally.reads(Found.LATE)),
          Units.count(tally.reads(Found.MISS)),
          Units.count(tally.slowOpens),
          Units.time(tally.stallNanos() / (double) Math.max(1, tally.stalls())));
      html.add("</tr>\n");
    }
    endTable(run.sites.size());
  }

  private void sources() {
    table("What each source won and wasted", "Source", "Won", "", "Wasted", "Accuracy", "Hinted");
    double most =
        run.sources().stream()
            .mapToDouble(s -> (double) s.usedBlocks() + (double) s.wastedBlocks())
            .max()
            .orElse(0);
    for (Summary.Source source : run.sources()) {
      double used = (double) source.usedBlocks();
      double wasted = (double) source.wastedBlocks();
      html.add("<tr><td class='name'>{}</td>", source.name());
      cells(Units.bytes(run.bytesOf(source.usedBlocks())));
      bar(most, List.of("hit", "warm"), used, wasted);
      cells(
          Units.bytes(run.bytesOf(source.wastedBlocks())),
          Units.share(used, used + wasted),
          Units.bytes(run.bytesOf(source.hintedBlocks())));
      html.add("</tr>\n");
    }
    endTable(run.sources().size());
    html.add("<p class='quiet'>Won: prefetched and then read. Wasted: prefetched and never read.");
    html.add(" Both count from the agent's start.</p>\n");
  }

  private void counters() {
    html.add("<h2>Options and counters</h2><details><summary>As last recorded</summary><table>\n");
    run.counters.forEach(
        (key, value) -> html.add("<tr><td class='name'>{}</td><td>{}</td></tr>\n", key, value));
    html.add("</table></details>\n");
  }

  private void table(String title, String... columns) {
    html.add("<h2>{}</h2><table><tr>", title);
    for (String column : columns) {
      html.add("<th>{}</th>", column);
    }
    html.add("</tr>\n");
  }

  private void endTable(int rows) {
    html.add("</table>\n");
    if (rows == 0) {
      html.add("<p class='quiet'>None.</p>\n");
    } else if (rows > ROWS) {
      html.add("<p class='quiet'>And {} more.</p>\n", Units.count(rows - ROWS));
    }
  }

  private void stall(Tally tally) {
    cells(Units.time(tally.stallNanos()));
    bar(
        run.total.stallNanos(),
        List.of("late", "miss"),
        tally.lateNanos,
        tally.missNanos + tally.openNanos);
  }

  private void bar(double whole, List<String> styles, double... parts) {
    html.add("<td class='bar'>");
    for (int i = 0; i < parts.length; i++) {
      html.add(
          "<i class='{}' style='width:{}%'></i>",
          styles.get(i), whole > 0 ? 99 * parts[i] / whole : 0.0);
    }
    html.add("</td>");
  }

  private void cells(String... values) {
    for (String value : values) {
      html.add("<td>{}</td>", value);
    }
  }
}
