package dev.tipjar.agent.observe;

import dev.tipjar.agent.Lifecycle;
import dev.tipjar.agent.bridge.Bridge;
import java.util.ArrayList;
import java.util.List;

/** Keeps {@link ObservedHooks} in place for as long as anyone listens. Any thread may call it. */
public final class Observers {
  private Observers() {}

  /** Lets an observer hear reads from now on, unless it does already. */
  public static synchronized void add(Lifecycle agent, ReadObserver observer) {
    List<ReadObserver> all = without(observer);
    all.add(observer);
    Bridge.hooks = new ObservedHooks(unobserved(), agent, all);
  }

  /** Reads that are under way may still reach it. */
  public static synchronized void remove(Lifecycle agent, ReadObserver observer) {
    List<ReadObserver> rest = without(observer);
    Bridge.hooks = rest.isEmpty() ? unobserved() : new ObservedHooks(unobserved(), agent, rest);
  }

  private static List<ReadObserver> without(ReadObserver observer) {
    List<ReadObserver> others = new ArrayList<>();
    if (Bridge.hooks instanceof ObservedHooks observed) {
      others.addAll(observed.observers());
    }
    others.remove(observer);
    return others;
  }

  private static Bridge unobserved() {
    return Bridge.hooks instanceof ObservedHooks observed ? observed.next : Bridge.hooks;
  }
}
