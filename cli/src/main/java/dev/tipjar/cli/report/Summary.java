package dev.tipjar.cli.report;

import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cache.trace.TraceEvent.Read;
import dev.tipjar.cache.trace.TraceHeader;
import dev.tipjar.cli.trace.TraceReader;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All that one pass over a trace adds up, in bounded memory. */
final class Summary {
  static final String OTHER_FILES = "(other files)";
  private static final List<String> OTHER_SITES = List.of("(other call sites)");
  private static final int MAX_FILES = 100_000;
  private static final int MAX_SITES = 10_000;

  final TraceHeader header;
  final Tally total = new Tally();

  /** In the order in which they were first used. */
  final Map<String, Tally> files = new LinkedHashMap<>();

  final Map<List<String>, Tally> sites = new LinkedHashMap<>();
  final Map<String, List<String>> mapped = new LinkedHashMap<>();
  final Footprint footprint = new Footprint();

  /** The last that the trace holds. */
  Map<String, String> counters = Map.of();

  Optional<String> defect = Optional.empty();
  long events;
  long lostEvents;
  long endNanos;

  /** The time spent waiting for what had been read before. */
  double repeatNanos;

  /**
   * One hint source's record.
   *
   * @param name its name
   * @param hintedBlocks what it hinted
   * @param usedBlocks what was prefetched for it and read
   * @param wastedBlocks what was prefetched for it and not read
   */
  record Source(String name, long hintedBlocks, long usedBlocks, long wastedBlocks) {}

  Summary(TraceReader trace) throws IOException {
    header = trace.header();
    for (TraceEvent event = trace.next(); event != null; event = trace.next()) {
      events++;
      add(event);
    }
    defect = trace.defect();
  }

  private void add(TraceEvent event) {
    if (event instanceof Read read) {
      addRead(read);
    } else if (event instanceof TraceEvent.SlowOpen open) {
      total.addOpen(open.stallNanos());
      file(open.path()).addOpen(open.stallNanos());
      site(open.site()).addOpen(open.stallNanos());
      endNanos = Math.max(endNanos, open.startNanos() + open.stallNanos());
    } else if (event instanceof TraceEvent.Mapped mapping && mapped.size() < MAX_FILES) {
      mapped.putIfAbsent(mapping.path(), mapping.site());
    } else if (event instanceof TraceEvent.Lost lost) {
      lostEvents += lost.events();
    } else if (event instanceof TraceEvent.Counters latest) {
      counters = latest.values();
      endNanos = Math.max(endNanos, latest.atNanos());
    }
  }

  private void addRead(Read read) {
    total.add(read);
    file(read.path()).add(read);
    if (read.stallNanos() > 0) {
      site(read.site()).add(read);
    }
    if (footprint.add(read.path(), read.offset(), read.length()) && read.stallNanos() > 0) {
      repeatNanos += (double) read.stallNanos();
    }
    endNanos = Math.max(endNanos, read.startNanos() + read.stallNanos());
  }

  private Tally file(String path) {
    boolean fits = files.size() < MAX_FILES || files.containsKey(path);
    return files.computeIfAbsent(fits ? path : OTHER_FILES, key -> new Tally());
  }

  private Tally site(List<String> frames) {
    boolean fits = !frames.isEmpty() && (sites.size() < MAX_SITES || sites.containsKey(frames));
    return sites.computeIfAbsent(fits ? frames : OTHER_SITES, key -> new Tally());
  }

  /** Those that stalled longest first, and then those that were read most. */
  static <K> List<Map.Entry<K, Tally>> worstFirst(Map<K, Tally> tallies) {
    Comparator<Tally> order =
        Comparator.comparingDouble(Tally::stallNanos).thenComparingDouble(tally -> tally.bytes);
    return tallies.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(order.reversed()))
        .toList();
  }

  /** A counter, or 0 if the trace has no such number. */
  long counter(String key) {
    try {
      return Long.parseLong(counters.getOrDefault(key, "0"));
    } catch (NumberFormatException e) {
      return 0;
    }
  }

  /** An option's value; "?" if the agent had no such option. */
  String option(String key) {
    return counters.getOrDefault("options." + key, "?");
  }

  double bytesOf(long blocks) {
    return (double) blocks * (double) counter("blockBytes");
  }

  List<Source> sources() {
    return counters.keySet().stream()
        .filter(key -> key.matches("sources\\..+\\.usedBlocks"))
        .map(key -> key.substring(0, key.lastIndexOf('.') + 1))
        .map(
            prefix ->
                new Source(
                    prefix.substring("sources.".length(), prefix.length() - 1),
                    counter(prefix + "hintedBlocks"),
                    counter(prefix + "usedBlocks"),
                    counter(prefix + "wastedBlocks")))
        .toList();
  }
}
