package dev.tipjar.cli.report;

import dev.tipjar.cache.trace.TraceEvent.Found;
import dev.tipjar.cli.common.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** What to change, by fixed rules over a {@link Summary}. docs/traces.md lists them. */
final class Advice {
  /** Less stall than this, or than this share of the run, is not worth anyone's time. */
  private static final double NOTABLE_NANOS = 20e6;

  private static final double NOTABLE_SHARE = 0.02;
  private static final int NOTABLE_MISSES = 16;
  private static final int NOTABLE_WASTE_BYTES = 1 << 20;
  private static final int MOST_OF_A_KIND = 3;

  private final Summary run;
  private final double stallNanos;
  private final List<Item> items = new ArrayList<>();

  /**
   * One piece of advice, all plain text.
   *
   * @param title what to do
   * @param reason the evidence
   * @param code an option or an annotation to use, or nothing
   * @param atStakeNanos the stall that it is about, which orders the advice
   */
  record Item(String title, String reason, String code, double atStakeNanos) {}

  private Advice(Summary run) {
    this.run = run;
    stallNanos = run.total.stallNanos();
  }

  /** At least one item, the most valuable first. */
  static List<Item> on(Summary run) {
    Advice advice = new Advice(run);
    advice.mappedFiles();
    advice.wastefulSources();
    if (advice.stallNanos >= Math.max(NOTABLE_NANOS, NOTABLE_SHARE * (double) run.endNanos)) {
      advice.switchedOff();
      advice.smallCache();
      advice.methods();
      advice.lateHits();
      advice.slowOpens();
    }
    if (advice.items.isEmpty()) {
      String waited = "The program waited " + Units.time(advice.stallNanos) + " for storage";
      advice.add("Nothing to change", waited + ", and no one cause stands out.", "", 0);
    }
    advice.items.sort(Comparator.comparingDouble(Item::atStakeNanos).reversed());
    return advice.items;
  }

  private void mappedFiles() {
    int others = run.mapped.size() - MOST_OF_A_KIND;
    for (String path : run.mapped.keySet().stream().limit(MOST_OF_A_KIND).toList()) {
      add(
          "A memory-mapped file is unseen",
          path
              + " is mapped by "
              + Frames.brief(
                  Frames.own(run.mapped.getOrDefault(path, List.of()), run.header.program()))
              + ". Its page faults are neither prefetched nor counted here. If the library can"
              + " read through a FileChannel instead, let it."
              + (others > 0 ? " In all, " + run.mapped.size() + " files are mapped." : ""),
          "",
          0);
    }
  }

  private void wastefulSources() {
    for (Summary.Source source : run.sources()) {
      double wasted = run.bytesOf(source.wastedBlocks());
      if (source.wastedBlocks() > source.usedBlocks() && wasted >= NOTABLE_WASTE_BYTES) {
        String key = source.name().equals("speculation") ? "speculate" : source.name();
        add(
            "The source " + source.name() + " wastes more than it wins",
            String.format(
                "%s that it prefetched were never read, and %s were. That matters where bytes cost"
                    + " money or bandwidth is short.",
                Units.bytes(wasted), Units.bytes(run.bytesOf(source.usedBlocks()))),
            run.option(key).startsWith("on") ? key + "=off" : "",
            0);
      }
    }
  }

  private void switchedOff() {
    double missNanos = run.total.missNanos;
    for (String key : List.of("enabled", "predict", "speculate")) {
      if (run.option(key).equals("off") && missNanos >= stallNanos / 4) {
        add(
            "Try switching " + key + " on",
            "Misses took " + share(missNanos) + ".",
            key + "=on",
            missNanos);
      }
    }
    if (run.option("profile").isEmpty() && missNanos >= stallNanos / 2) {
      add(
          "Keep a profile, if this job runs again",
          "Misses took " + share(missNanos) + ". A repeat run can prefetch what this one read.",
          "profile=FILE",
          missNanos / 2);
    }
  }

  private void smallCache() {
    long capacity = run.counter("capacityBytes");
    long needed = run.footprint.bytes();
    if (capacity > 0 && needed > capacity && run.repeatNanos >= stallNanos / 5) {
      long megabytes = (needed + needed / 8 + (1 << 20) - 1) >> 20;
      add(
          "The cache is too small",
          String.format(
              "Fetching again what had been read before took %s. The program read %s of distinct"
                  + " data through a cache of %s.",
              share(run.repeatNanos), Units.bytes((double) needed), Units.bytes((double) capacity)),
          "cache=" + megabytes + "m",
          // Ahead of the other advice about the same misses: it needs no change of code.
          stallNanos);
    }
  }

  private void methods() {
    List<List<String>> named = new ArrayList<>();
    for (Map.Entry<List<String>, Tally> site : Summary.worstFirst(run.sites)) {
      Tally tally = site.getValue();
      List<String> chain = Frames.chain(site.getKey(), run.header.program());
      if (tally.missNanos >= stallNanos / 10
          && tally.reads(Found.MISS) >= NOTABLE_MISSES
          && !Frames.isOfJdk(Frames.own(site.getKey(), run.header.program()))
          && named.size() < MOST_OF_A_KIND
          && !named.contains(chain)) {
        named.add(chain);
        annotate(chain, tally);
      }
    }
  }

  private void annotate(List<String> chain, Tally tally) {
    boolean wholeFiles = tally.fileChanges * 4 > tally.reads();
    add(
        "Annotate the method that loops over these reads",
        String.format(
            "%s reads were not foreseen, and took %s, in %s. Choose the one that is given %s.",
            Units.count(tally.reads(Found.MISS)),
            share(tally.missNanos),
            String.join(", called by ", chain),
            wholeFiles ? "the files" : "the file and the offsets"),
        wholeFiles
            ? "@Discloses(files = \"$0\")"
            : "@Discloses(files = \"$0\", offsets = \"$1\", lengths = \""
                + tally.usualLength
                + "\")",
        tally.missNanos);
  }

  private void lateHits() {
    double lateNanos = run.total.lateNanos;
    if (lateNanos >= stallNanos / 2) {
      String depth = run.option("depth");
      boolean limited = depth.matches("\\d+");
      boolean linear = run.option("linear").equals("on");
      add(
          limited || linear ? "Allow more reads in flight" : "The storage sets the pace",
          "Waiting for prefetches that were already under way took "
              + share(lateNanos)
              + (limited || linear
                  ? ", and an option limits how many run at once."
                  : ". Those reads were foreseen, so more hints would not help."),
          limited ? "depth=auto" : linear ? "linear=off" : "",
          lateNanos);
    }
  }

  private void slowOpens() {
    Tally total = run.total;
    if (total.openNanos < stallNanos / 4 || total.slowOpens < NOTABLE_MISSES) {
      return;
    }
    String took = Units.count(total.slowOpens) + " slow opens took " + share(total.openNanos);
    if (run.counter("filesOpenedAhead") >= total.slowOpens / 2) {
      add(
          "Opening files sets the pace",
          took
              + ". They were prefetched, but the program's own open must still reach the storage."
              + " Only fewer files, or several threads, would shorten that.",
          "",
          total.openNanos);
    } else {
      add(
          "Disclose the files before opening them",
          took + ". Files that are disclosed are looked up and read in parallel.",
          "@Discloses(files = \"$0\")",
          total.openNanos);
    }
  }

  private String share(double nanos) {
    return Units.time(nanos) + " (" + Units.share(nanos, stallNanos) + " of the stall)";
  }

  private void add(String title, String reason, String code, double atStakeNanos) {
    items.add(new Item(title, reason, code, atStakeNanos));
  }
}
