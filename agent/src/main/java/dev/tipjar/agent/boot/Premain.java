package dev.tipjar.agent.boot;

import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/**
 * The agent's entry point. Whatever happens here, the application starts. Like {@link Main} it is
 * compiled for Java 8, since a JVM that cannot load its agent's first class ends at once.
 */
public final class Premain {
  /** How a start went. All but the first are followed by the reason. */
  public static final String STARTED = "started";

  public static final String REFUSED = "refused: ";
  public static final String FAILED = "failed: ";

  /** The system property in which the {@code attach} command finds how it went. */
  private static final String REPLY = "dev.tipjar.attach";

  /** The options of the first start, since a JVM can be given the agent more than once. */
  private static @Nullable String startedWith;

  /** False after a bad option too, which touches nothing, so an attach can still follow. */
  private static boolean loaded;

  private Premain() {}

  /** Called by the JVM before {@code main}. */
  public static synchronized void premain(
      @Nullable String options, Instrumentation instrumentation) {
    String given = options == null ? "" : options;
    if (startedWith == null) {
      start(given, instrumentation, false);
    } else if (!given.isEmpty() && !given.equals(startedWith)) {
      System.err.println("[WARN] tipjar - already loaded, so these are ignored: " + given);
    }
  }

  /** Called by the JVM when the agent is attached to a running program. */
  public static synchronized void agentmain(
      @Nullable String options, Instrumentation instrumentation) {
    String reply = FAILED + "it is loaded already; change its options with the set command";
    if (!loaded) {
      reply = start(options == null ? "" : options, instrumentation, true);
    }
    System.setProperty(REPLY, reply);
  }

  static String needsNewerJava() {
    return "it needs Java 17 or later, and this is Java " + System.getProperty("java.version");
  }

  private static String start(String options, Instrumentation instrumentation, boolean attached) {
    startedWith = options;
    loaded = true;
    try {
      String reply =
          (String)
              AgentLoader.open()
                  .loadClass("dev.tipjar.agent.Agent")
                  .getMethod("start", String.class, Instrumentation.class, boolean.class)
                  .invoke(null, options, instrumentation, attached);
      loaded = !reply.startsWith(REFUSED);
      return reply;
    } catch (UnsupportedClassVersionError e) {
      System.err.println("[WARN] tipjar - off, because " + needsNewerJava());
      return FAILED + needsNewerJava();
    } catch (SecurityException e) {
      String reason = "the security policy must grant its jar AllPermission: " + e.getMessage();
      System.err.println("[WARN] tipjar - off, because " + reason);
      return FAILED + reason;
    } catch (Throwable e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      System.err.println("[WARN] tipjar - off, because it could not start: " + cause);
      return FAILED + cause;
    }
  }
}
