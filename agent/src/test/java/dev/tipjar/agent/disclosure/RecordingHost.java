package dev.tipjar.agent.disclosure;

import dev.tipjar.agent.engine.Plan;
import java.util.ArrayList;
import java.util.List;

/** Writes down all that disclosure asks of the agent. Plans are numbered from 1. */
class RecordingHost implements Host {

  final List<String> events = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final List<Throwable> faults = new ArrayList<>();
  int engineStarts;
  private int plans;

  @Override
  public void startEngine() {
    engineStarts++;
  }

  @Override
  public Plan openPlan() {
    int number = ++plans;
    return new Plan() {
      @Override
      public void file(Object file) {
        record(number + ": " + file);
      }

      @Override
      public void range(Object file, long offset, long length) {
        record(number + ": " + file + " " + offset + "+" + length);
      }

      @Override
      public void close() {
        record(number + " closed");
      }
    };
  }

  void record(String event) {
    events.add(event);
  }

  @Override
  public void speculateFromHere() {
    record("speculate");
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @Override
  public void fail(Throwable fault) {
    faults.add(fault);
  }
}
