package dev.tipjar.agent.trace;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.engine.RunningAgent;
import dev.tipjar.agent.observe.Observers;
import dev.tipjar.agent.options.Option;
import dev.tipjar.cache.trace.TraceEncoder;
import dev.tipjar.cache.trace.TraceHeader;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One trace being written. Its own thread writes at least once a second, so a program that is
 * killed leaves nearly all of it. A failed write ends the trace with one warning, and nothing else.
 */
public final class TraceFile {
  private static final int MAX_BUFFERED_BYTES = 2 << 20;
  private static final long WRITE_MILLIS = 1000;
  private static final long COUNTERS_NANOS = 5_000_000_000L;

  /** A disk that hangs holds up the program's exit no longer than this. */
  private static final long CLOSE_MILLIS = 3000;

  private final RunningAgent agent;
  private final File file;
  private final OutputStream out;
  private final TraceBuffer buffer;
  private final Thread writer;
  private final Thread atExit;

  private TraceFile(RunningAgent agent, File file) throws IOException {
    this.agent = agent;
    this.file = file;
    String program = System.getProperty("sun.java.command", "").split(" ", -1)[0];
    TraceHeader header =
        new TraceHeader(System.currentTimeMillis(), ProcessHandle.current().pid(), program);
    buffer = new TraceBuffer(header, MAX_BUFFERED_BYTES);
    out = new FileOutputStream(file);
    writer =
        AgentThread.create(
            "trace",
            new Runnable() {
              @Override
              public void run() {
                write();
              }
            });
    atExit =
        AgentThread.create(
            "trace-exit",
            new Runnable() {
              @Override
              public void run() {
                finish();
              }
            });
  }

  /** Creates or replaces a file, and records to it until {@link #close} or the program's exit. */
  public static TraceFile start(RunningAgent agent, File file) throws IOException {
    TraceFile trace = new TraceFile(agent, file);
    Runtime.getRuntime().addShutdownHook(trace.atExit);
    Observers.add(agent, trace.buffer);
    trace.writer.start();
    return trace;
  }

  /** Ends the trace, and waits until it is whole. */
  public void close() {
    finish();
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException exiting) {
      // The hook finds nothing left to do.
    }
  }

  private void finish() {
    buffer.close();
    try {
      writer.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void write() {
    Throwable failure;
    try (out) {
      out.write(TraceEncoder.preamble());
      long countersDue = System.nanoTime();
      for (boolean open = true; open; ) {
        open = buffer.await(WRITE_MILLIS);
        if (!open || System.nanoTime() - countersDue >= 0) {
          countersDue = System.nanoTime() + COUNTERS_NANOS;
          buffer.counters(counters());
        }
        for (byte[] chunk : buffer.take(!open)) {
          out.write(chunk);
        }
      }
      failure = buffer.failure();
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      failure = e;
    }
    buffer.close();
    Observers.remove(agent, buffer);
    if (failure != null) {
      String reason = failure instanceof IOException ? failure.getMessage() : failure.toString();
      Log.warn("the trace " + file + " ends here; the program goes on: " + reason);
    }
  }

  private Map<String, String> counters() {
    Map<String, String> flat = new LinkedHashMap<>();
    for (Option option : Option.values()) {
      flat.put("options." + option.key(), agent.options().get(option));
    }
    flatten("", agent.counters(), flat);
    return flat;
  }

  private static void flatten(String key, Object value, Map<String, String> flat) {
    String prefix = key.isEmpty() ? "" : key + ".";
    if (value instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        flatten(prefix + entry.getKey(), entry.getValue(), flat);
      }
    } else if (value instanceof Collection<?> items) {
      int index = 0;
      for (Object item : items) {
        flatten(prefix + index++, item, flat);
      }
    } else {
      flat.put(key, String.valueOf(value));
    }
  }
}
