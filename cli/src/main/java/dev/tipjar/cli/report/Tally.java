package dev.tipjar.cli.report;

import dev.tipjar.cache.trace.TraceEvent.Found;
import dev.tipjar.cache.trace.TraceEvent.Read;
import java.util.EnumMap;
import java.util.Map;

/** The totals of some reads: a file's, a call site's, or all. */
final class Tally {
  private final Map<Found, long[]> calls = new EnumMap<>(Found.class);
  double bytes;
  double lateNanos;
  double missNanos;
  double openNanos;
  long slowOpens;
  long lowestOffset = Long.MAX_VALUE;
  long highestEnd;

  /** How often a read was of another file than the one before. */
  long fileChanges;

  private String lastPath = "";

  /** The length of most reads if there is one, by a majority vote. */
  int usualLength;

  private long votes;

  void add(Read read) {
    calls.computeIfAbsent(read.found(), found -> new long[1])[0] += read.calls();
    bytes += read.length();
    lateNanos += read.found() == Found.LATE ? (double) read.stallNanos() : 0;
    missNanos += read.found() == Found.LATE ? 0 : (double) read.stallNanos();
    lowestOffset = Math.min(lowestOffset, read.offset());
    highestEnd = Math.max(highestEnd, read.offset() + read.length());
    fileChanges += read.path().equals(lastPath) ? 0 : 1;
    lastPath = read.path();
    usualLength = votes == 0 ? read.length() : usualLength;
    votes += usualLength == read.length() ? 1 : -1;
  }

  void addOpen(long stallNanos) {
    slowOpens++;
    openNanos += (double) stallNanos;
  }

  long reads(Found found) {
    long[] count = calls.get(found);
    return count == null ? 0 : count[0];
  }

  long reads() {
    return calls.values().stream().mapToLong(count -> count[0]).sum();
  }

  long stalls() {
    return reads(Found.LATE) + reads(Found.MISS) + slowOpens;
  }

  double stallNanos() {
    return lateNanos + missNanos + openNanos;
  }
}
