package dev.tipjar.it.soak;

import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts what a soak has done, by name. Any thread may use it. */
final class Tally {

  private final Map<String, LongAdder> counts = new ConcurrentSkipListMap<>();

  void add(String name, long amount) {
    counts.computeIfAbsent(name, key -> new LongAdder()).add(amount);
  }

  void print() {
    counts.forEach((name, count) -> System.out.printf("%,15d  %s%n", count.sum(), name));
  }
}
