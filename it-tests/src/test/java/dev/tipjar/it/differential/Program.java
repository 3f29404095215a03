package dev.tipjar.it.differential;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The program of one seed. In every other round three threads read side by side, each through its
 * share of the handles. In the rounds between, one thread has them all and may do anything.
 */
final class Program {
  /** Only there to end a hang: far more than any step needs on a loaded machine. */
  private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 60));

  private static final int ROUNDS = 6;
  private static final int THREADS = 3;
  private static final int HANDLES_PER_THREAD = 2;
  private static final int STEPS_ALONE = 24;
  private static final int STEPS_TOGETHER = 8;

  private final long seed;
  private final Surroundings surroundings;
  private final Workspace workspace;
  private final Dice dice;
  private final List<Handle> handles = Arrays.asList(new Handle[THREADS * HANDLES_PER_THREAD]);
  private final List<String> transcript = new ArrayList<>();

  Program(long seed, Surroundings surroundings) {
    this.seed = seed;
    this.surroundings = surroundings;
    workspace = new Workspace(surroundings.root(), seed);
    dice = new Dice(seed);
  }

  /** Returns its transcript, which ends early if a thread hangs. */
  List<String> run() throws Exception {
    for (int round = 0; round < ROUNDS; round++) {
      if (!play(round, round % 2 == 1)) {
        return transcript;
      }
      Collections.rotate(handles, dice.below(handles.size()));
    }
    for (Handle handle : handles) {
      if (handle != null) {
        handle.close();
      }
    }
    return transcript;
  }

  private boolean play(int round, boolean alone) throws Exception {
    List<Step> deck = Step.deck(alone);
    int threads = alone ? 1 : THREADS;
    int share = handles.size() / threads;
    Map<Actor, Thread> cast = new LinkedHashMap<>();
    for (int index = 0; index < threads; index++) {
      String name = "seed %d round %d thread %d".formatted(seed, round, index);
      Actor actor =
          new Actor(
              name,
              surroundings,
              workspace,
              dice.split(),
              handles.subList(index * share, (index + 1) * share));
      cast.put(
          actor, Threads.start(dice, () -> act(actor, deck, alone ? STEPS_ALONE : STEPS_TOGETHER)));
    }
    boolean ended = true;
    for (Map.Entry<Actor, Thread> member : cast.entrySet()) {
      ended &= awaitEnd(member.getKey(), member.getValue());
      transcript.addAll(member.getKey().lines());
    }
    return ended;
  }

  private void act(Actor actor, List<Step> deck, int steps) {
    for (int i = 0; i < steps; i++) {
      Step step = actor.dice.among(deck);
      try {
        step.perform(actor);
      } catch (Exception e) {
        throw new AssertionError("seed " + seed + ": " + step + " could not be made", e);
      }
    }
  }

  private boolean awaitEnd(Actor actor, Thread thread) throws InterruptedException {
    while (thread.isAlive() && actor.sinceProgress().compareTo(PATIENCE) < 0) {
      thread.join(100);
    }
    if (thread.isAlive()) {
      System.err.print("seed " + seed + " hangs in " + thread + "\n" + Threads.stacks());
      return false;
    }
    return true;
  }
}
