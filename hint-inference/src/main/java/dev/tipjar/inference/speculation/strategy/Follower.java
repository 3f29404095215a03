package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.interpreter.Strand;
import dev.tipjar.inference.speculation.natives.Miss;
import dev.tipjar.inference.speculation.overlay.Snapshot;

/** An iteration that waits for data, with its own stack and writes. */
final class Follower {
  final Strand strand;
  final int iteration;
  Snapshot writes;

  /** What it waits for. */
  Miss miss;

  /**
   * The miss with which the current run of adjacent reads began, and what is known of its place.
   */
  Miss head;

  AfterMiss afterMiss;

  /** Whether the head was hinted together with its usual stretch. */
  boolean stretched;

  /** Whether it runs only to keep what has been learnt up to date. */
  boolean probe;

  /**
   * Whether the thread may have made its further reads first, so that finding none proves nothing.
   */
  boolean raced;

  long runEnd;
  int misses;

  // Since the head:
  int runMisses;
  long instructions;
  long instructionsToLastMiss;

  Follower(Strand strand, int iteration, Snapshot writes, Miss miss, AfterMiss afterMiss) {
    this.strand = strand;
    this.iteration = iteration;
    this.writes = writes;
    this.miss = miss;
    this.head = miss;
    this.afterMiss = afterMiss;
    begin(miss, afterMiss);
  }

  void begin(Miss next, AfterMiss there) {
    head = next;
    afterMiss = there;
    stretched = there.trail.stretchBytes() > next.length();
    runEnd = next.offset() + next.length();
    runMisses = 0;
    instructions = 0;
    instructionsToLastMiss = 0;
  }
}
