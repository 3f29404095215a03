package dev.tipjar.inference.speculation.interpreter;

import java.util.ArrayList;
import java.util.List;

/** Where unknown values came from, to explain why a loop yields no hints. */
public final class Unknowns {
  private static final int MAX_NAMED = 8;

  private final List<Object> notRun = new ArrayList<>();

  Unknowns() {}

  /** Names the first few methods that had neither bytecode nor a model, or were not loaded. */
  public List<String> notRun() {
    List<String> names = new ArrayList<>();
    for (Object methodOrSite : notRun) {
      if (!names.contains(methodOrSite.toString())) {
        names.add(methodOrSite.toString());
      }
    }
    return names;
  }

  public void clear() {
    notRun.clear();
  }

  void couldNotRun(Object methodOrSite) {
    if (notRun.size() < MAX_NAMED && !notRun.contains(methodOrSite)) {
      notRun.add(methodOrSite);
    }
  }
}
