package dev.tipjar.agent.boot;

import java.lang.instrument.Instrumentation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The agent's entry point. Whatever happens here, the application starts. */
public final class Premain {
  /** The options of the first start, since a JVM can be given the agent more than once. */
  private static @Nullable String startedWith;

  private Premain() {}

  /** Called by the JVM before {@code main}. */
  public static synchronized void premain(
      @Nullable String options, Instrumentation instrumentation) {
    String given = Objects.requireNonNullElse(options, "");
    if (startedWith != null) {
      if (!given.isEmpty() && !given.equals(startedWith)) {
        System.err.println("[WARN] tipjar - already loaded, so these are ignored: " + given);
      }
      return;
    }
    startedWith = given;
    try {
      AgentLoader.open()
          .loadClass("dev.tipjar.agent.Agent")
          .getMethod("start", String.class, Instrumentation.class)
          .invoke(null, given, instrumentation);
    } catch (Throwable e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      System.err.println("[WARN] tipjar - off, because it could not start: " + cause);
    }
  }
}
