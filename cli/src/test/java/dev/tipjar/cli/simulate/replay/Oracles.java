package dev.tipjar.cli.simulate.replay;

import dev.tipjar.cli.simulate.input.References;
import dev.tipjar.cli.simulate.input.Traces;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Slow and plain answers that share no code with the simulator. */
final class Oracles {
  private static final int NOTHING = -1;

  /** The cache as a bit for each block, and the fetch in progress. */
  private record State(int cursor, int cached, int fetching, int remaining) {}

  private Oracles() {}

  static References references(int... blocks) {
    return parse(Arrays.stream(blocks).mapToObj(String::valueOf).collect(Collectors.joining("\n")));
  }

  static References parse(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    try {
      return Traces.read(new ByteArrayInputStream(bytes), 4096, note -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The least elapsed time on one disk, by trying every choice at every moment. */
  static int optimum(int[] trace, int blocks, int fetchTime, int cachedAtStart) {
    Set<State> states = Set.of(new State(0, cachedAtStart, NOTHING, 0));
    Set<State> seen = new HashSet<>();
    int universe = Arrays.stream(trace).max().orElseThrow() + 1;
    for (int time = 1; ; time++) {
      Set<State> later = new HashSet<>();
      for (State state : states) {
        for (State choice : choices(state, universe, blocks, fetchTime)) {
          State next = tick(choice, trace);
          if (next.cursor() == trace.length) {
            return time;
          }
          if (seen.add(next)) {
            later.add(next);
          }
        }
      }
      states = later;
    }
  }

  static int minFetches(int[] trace, int blocks) {
    List<Integer> all = Arrays.stream(trace).boxed().toList();
    Set<Integer> cached = new HashSet<>();
    int fetches = 0;
    for (int at = 0; at < trace.length; at++) {
      if (!cached.contains(trace[at]) && cached.size() == blocks) {
        List<Integer> future = all.subList(at, trace.length);
        cached.remove(
            Collections.max(
                cached, Comparator.comparingLong(b -> Integer.toUnsignedLong(future.indexOf(b)))));
      }
      fetches += cached.add(trace[at]) ? 1 : 0;
    }
    return fetches;
  }

  static int lruFetches(int[] trace, int blocks) {
    List<Integer> cached = new ArrayList<>();
    int fetches = 0;
    for (Integer block : trace) {
      fetches += cached.remove(block) ? 0 : 1;
      cached.add(block);
      if (cached.size() > blocks) {
        cached.remove(0);
      }
    }
    return fetches;
  }

  /** The elapsed time of the aggressive strategy from an empty cache, straight from its rules. */
  static int aggressive(int[] trace, int blocks, int fetchTime) {
    List<Integer> all = Arrays.stream(trace).boxed().toList();
    State state = new State(0, 0, NOTHING, 0);
    int time = 0;
    for (; state.cursor() < trace.length; time++) {
      int cached = state.cached();
      List<Integer> future = all.subList(state.cursor(), trace.length);
      int wanted = future.stream().filter(b -> (cached >> b & 1) == 0).findFirst().orElse(NOTHING);
      if (state.fetching() == NOTHING && wanted != NOTHING) {
        int victim =
            Collections.max(
                Arrays.stream(trace).boxed().toList(),
                Comparator.comparingLong(
                    b -> (cached >> b & 1) == 0 ? -1 : Integer.toUnsignedLong(future.indexOf(b))));
        if (Integer.bitCount(cached) < blocks) {
          state = new State(state.cursor(), cached, wanted, fetchTime);
        } else if (Integer.compareUnsigned(future.indexOf(victim), future.indexOf(wanted)) > 0) {
          state = new State(state.cursor(), cached & ~(1 << victim), wanted, fetchTime);
        }
      }
      state = tick(state, trace);
    }
    return time;
  }

  private static List<State> choices(State state, int universe, int blocks, int fetchTime) {
    List<State> choices = new ArrayList<>(List.of(state));
    int cached = state.cached();
    for (int in = 0; in < universe && state.fetching() == NOTHING; in++) {
      for (int out = 0; out < universe && (cached >> in & 1) == 0; out++) {
        int rest = Integer.bitCount(cached) < blocks ? cached : cached & ~(1 << out);
        if (Integer.bitCount(rest) < blocks) {
          choices.add(new State(state.cursor(), rest, in, fetchTime));
        }
      }
    }
    return choices;
  }

  private static State tick(State state, int[] trace) {
    int cursor = state.cursor() + (state.cached() >> trace[state.cursor()] & 1);
    if (state.remaining() == 1) {
      return new State(cursor, state.cached() | 1 << state.fetching(), NOTHING, 0);
    }
    return new State(cursor, state.cached(), state.fetching(), Math.max(0, state.remaining() - 1));
  }
}
