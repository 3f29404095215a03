package dev.tipjar.agent.base;

import dev.tipjar.agent.os.HeapUsage;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.event.Level;
import org.slf4j.simple.SimpleLoggerFactory;

/**
 * The agent's log. slf4j loads with the first line that is printed, which in most runs is never.
 */
public final class Log {
  private static final List<String> LEVELS = List.of("error", "warn", "info", "debug");
  private static final byte[] OUT_OF_MEMORY =
      "[ERROR] tipjar - off, because the JVM is out of memory; the program goes on without it\n"
          .getBytes(StandardCharsets.US_ASCII);

  /** Not even a class of the JDK can be looked up once the heap is full. */
  @SuppressWarnings("unused")
  private static final List<Class<?>> LOOKED_UP =
      List.of(PrintStream.class, OutOfMemoryError.class);

  private static volatile int level = 1;

  private Log() {}

  /** Sets the least severe level that is printed, by its name in the {@code log} option. */
  public static void setLevel(String name) {
    level = LEVELS.indexOf(name);
  }

  /** The agent cannot go on. The cause's stack trace is shown only at the debug level. */
  public static void error(String message, @Nullable Throwable cause) {
    Printer.print("ERROR", message, level >= 3 ? cause : null);
  }

  /** The agent has switched itself off. This works when the heap is full, too. */
  public static void failure(Throwable fault) {
    if (fault instanceof OutOfMemoryError && HeapUsage.isShort()) {
      System.err.write(OUT_OF_MEMORY, 0, OUT_OF_MEMORY.length);
    } else {
      error("off after a failure; the program goes on without it: " + fault, fault);
    }
  }

  /** The user should do something. */
  public static void warn(String message) {
    if (level >= 1) {
      Printer.print("WARN", message, null);
    }
  }

  /** Something that happens once or twice in a run. */
  public static void info(String message) {
    if (level >= 2) {
      Printer.print("INFO", message, null);
    }
  }

  /** Whether {@link #debug} prints, for callers that would have to build its message. */
  public static boolean isDebugEnabled() {
    return level >= 3;
  }

  /** A decision about one file. */
  public static void debug(String message) {
    if (isDebugEnabled()) {
      Printer.print("DEBUG", message, null);
    }
  }

  private static final class Printer {
    private static final Logger LOGGER =
        new Privileged<Logger>() {
          @Override
          public Logger run() {
            return create();
          }
        }.call();

    static void print(String level, String message, @Nullable Throwable cause) {
      LOGGER.atLevel(Level.valueOf(level)).setCause(cause).log(message.replace('\n', ' '));
    }

    /** slf4j-simple looks for its settings through the thread's loader: let it find ours only. */
    private static Logger create() {
      Thread thread = Thread.currentThread();
      ClassLoader before = thread.getContextClassLoader();
      thread.setContextClassLoader(Log.class.getClassLoader());
      try {
        return new SimpleLoggerFactory().getLogger("tipjar");
      } finally {
        thread.setContextClassLoader(before);
      }
    }
  }
}
