package dev.tipjar.agent.trace;

import java.util.ArrayList;
import java.util.List;

/** Finds where the application is. It costs tens of microseconds, so only stalls ask. */
final class CallSites {
  private static final int FRAMES = 24;

  private CallSites() {}

  /** The JDK method that the application called, and the frames from there outwards. */
  static List<String> current() {
    StackTraceElement[] stack = new Throwable().getStackTrace();
    int first = 0;
    while (first < stack.length && stack[first].getClassName().startsWith("dev.tipjar.agent.")) {
      first++;
    }
    int outside = first;
    while (outside < stack.length && isOfJdk(stack[outside])) {
      outside++;
    }
    List<String> frames = new ArrayList<>();
    int from = outside == stack.length ? first : Math.max(first, outside - 1);
    for (int i = from; i < stack.length && frames.size() < FRAMES; i++) {
      frames.add(describe(stack[i]));
    }
    return frames;
  }

  private static boolean isOfJdk(StackTraceElement frame) {
    String module = frame.getModuleName();
    return module != null && (module.startsWith("java.") || module.startsWith("jdk."));
  }

  private static String describe(StackTraceElement frame) {
    String file = frame.getFileName() == null ? "Unknown Source" : frame.getFileName();
    String line = frame.getLineNumber() > 0 ? ":" + frame.getLineNumber() : "";
    return frame.getClassName() + "." + frame.getMethodName() + "(" + file + line + ")";
  }
}
