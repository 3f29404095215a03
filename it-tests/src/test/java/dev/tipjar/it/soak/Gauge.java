package dev.tipjar.it.soak;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/**
 * What must stay flat. Each swings with the work in hand, but a leak lifts its floor. So the first
 * third of a run is warm-up, and the floors of the other two are compared.
 */
enum Gauge {
  LIVE_HEAP("live heap, KiB", 1_024),
  /** All but the workers. */
  THREADS("threads", 8),
  /** The agent's pool, which follows the depth of its queues. {@link Soak} sees it drain. */
  WORKERS("workers", 64),
  DESCRIPTORS("descriptors", 8),
  RESIDENT("resident, KiB", 32_768);

  private final String label;
  private final long toleratedRise;

  Gauge(String label, long toleratedRise) {
    this.label = label;
    this.toleratedRise = toleratedRise;
  }

  long sample() throws IOException {
    return switch (this) {
      case LIVE_HEAP -> liveHeapBytes() / 1024;
      case THREADS -> threads(false);
      case WORKERS -> threads(true);
      case DESCRIPTORS -> new File("/proc/self/fd").list().length;
      case RESIDENT -> residentKibibytes();
    };
  }

  boolean isFlat(List<Long> samples) {
    return Collections.min(third(samples, 2)) - Collections.min(third(samples, 1)) <= toleratedRise;
  }

  /** A line with the least and the most in each third. */
  String describe(List<Long> samples) {
    StringBuilder line = new StringBuilder("%-15s".formatted(label));
    for (int index = 0; index < 3; index++) {
      List<Long> part = third(samples, index);
      line.append("%,12d to %,-8d".formatted(Collections.min(part), Collections.max(part)));
    }
    return line.append(isFlat(samples) ? "  flat" : "  RISING").toString();
  }

  private static List<Long> third(List<Long> samples, int index) {
    return samples.subList(samples.size() * index / 3, samples.size() * (index + 1) / 3);
  }

  private static long threads(boolean workers) {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("tipjar-worker") == workers)
        .count();
  }

  private static long liveHeapBytes() {
    System.gc();
    long bytes = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      bytes += pool.getType() == MemoryType.HEAP ? pool.getCollectionUsage().getUsed() : 0;
    }
    return bytes;
  }

  private static long residentKibibytes() throws IOException {
    String status = Files.readString(Path.of("/proc/self/status"));
    return Long.parseLong(status.replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1"));
  }
}
