package dev.tipjar.it.differential;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** All that a program can do, and how often. */
enum Step {
  RUN_OF_READS(120, Reading::run),
  ASK(30, Reading::ask),
  MISUSE(12, Reading::misuse),
  REOPEN(12, Reading::reopen),
  CLOSE(5, Reading::close),
  WALK(6, Reading::walk),
  SHARE_ONE_HANDLE(3, Reading::shareOneHandle),
  READ_WHILE_INTERRUPTED(6, Cancelling::readWhileInterrupted),
  INTERRUPT_STREAM_READER(3, Cancelling::interruptStreamReader),
  CANCEL_CHANNEL_READER(3, Cancelling::cancelChannelReader),
  OVERFLOW(3, Exhausting::overflow),
  REVIVE_IN_FINALIZER(1, Exhausting::reviveInFinalizer),
  ABANDON(1, Exhausting::abandon),
  READ_INTO_CUT_MAPPING(1, Changing::readIntoCutMapping),

  // The rest need the program's other threads to be at rest.
  CHANGE_BY_NAME(6, Changing::changeByName),
  WRITE_THROUGH_HANDLE(3, Changing::writeThroughHandle),
  WRITE_THROUGH_MAPPING(3, Changing::writeThroughMapping),
  CHANGE_BY_NEIGHBOUR(6, Changing::changeByNeighbour),
  OVERWRITE_ON_SERVER(4, Changing::overwriteOnServer),
  ADD_PART_ON_SERVER(2, Changing::addPartOnServer),
  CHANGE_NEXT_PART(2, Changing::changeNextPart),
  LOCK(4, Changing::lock),
  LOCK_NEXT_PART(2, Changing::lockNextPart),
  CANCEL_LOCKER(2, Cancelling::cancelLocker),
  PROBE_LOCKS(4, Changing::probeLocks),
  REST(1, Changing::rest);

  private interface Action {
    void perform(Actor actor) throws Exception;
  }

  private final int weight;
  private final Action action;

  Step(int weight, Action action) {
    this.weight = weight;
    this.action = action;
  }

  /** The steps to draw from, each as often as its weight. */
  static List<Step> deck(boolean alone) {
    return Stream.of(values())
        .filter(step -> alone || step.compareTo(CHANGE_BY_NAME) < 0)
        .flatMap(step -> Collections.nCopies(step.weight, step).stream())
        .toList();
  }

  void perform(Actor actor) throws Exception {
    action.perform(actor);
  }
}
