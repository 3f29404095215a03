package dev.tipjar.cli.live;

import dev.tipjar.cli.common.CommandException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows a running agent's counters, once or again and again. */
@Command(name = "status", description = "Show what a running agent is doing.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class StatusCommand implements Runnable {
  private static final String CLEAR_SCREEN = "\033[H\033[2J";

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PID", description = "The JVM's process id.")
  private long pid;

  @Option(
      names = {"-w", "--watch"},
      description = "Keep the view up to date, with rates, until the JVM exits.")
  private boolean watch;

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      description = "The time between two views. Default: 1.")
  private double intervalSeconds = 1;

  @Option(names = "--count", paramLabel = "N", description = "Watch, and stop after N views.")
  private long count = Long.MAX_VALUE;

  @Option(names = "--json", description = "Print the counters as the stats option writes them.")
  private boolean json;

  @Override
  public void run() {
    if (!(intervalSeconds >= 0.05 && intervalSeconds <= 86_400) || count < 1) {
      throw new CommandException(
          CommandException.BAD_INPUT,
          count < 1 ? "--count must be at least 1" : "--interval must be from 0.05 to 86400");
    }
    RemoteAgent.with(pid, this::show);
  }

  private void show(RemoteAgent agent) throws IOException, JMException {
    PrintWriter out = spec.commandLine().getOut();
    long views = watch || count != Long.MAX_VALUE ? count : 1;
    String between = json ? "" : isTerminal() ? CLEAR_SCREEN : "\n";
    StatusView view = new StatusView(pid);
    // checkError flushes, and ends a watch whose reader has gone.
    for (long shown = 0; shown < views && !out.checkError() && (shown == 0 || pause()); shown++) {
      try {
        List<Bean> beans = json ? List.of() : agent.beans();
        String text = json ? agent.statsJson() : view.next(beans, System.nanoTime());
        out.print(shown > 0 || (views > 1 && isTerminal()) ? between + text : text);
      } catch (IOException e) {
        if (shown == 0 || !hasExited()) {
          throw e;
        }
        spec.commandLine().getErr().println("The JVM " + pid + " has exited.");
        break;
      }
    }
    out.flush();
  }

  /** A connection drops a moment before its process is gone. */
  private boolean hasExited() {
    for (int tries = 0; tries < 20 && isRunning(); tries++) {
      sleep(100);
    }
    return !isRunning();
  }

  /** A process that has ended, collected by its parent or not, has no program any more. */
  private boolean isRunning() {
    return Files.exists(Path.of("/proc/" + pid + "/exe"));
  }

  private boolean pause() {
    return sleep(Math.round(intervalSeconds * 1000));
  }

  private static boolean sleep(long millis) {
    try {
      TimeUnit.MILLISECONDS.sleep(millis);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** {@code System.console()} does not tell this on every JDK. */
  private static boolean isTerminal() {
    try {
      String output = Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString();
      return output.startsWith("/dev/pts/") || output.startsWith("/dev/tty");
    } catch (IOException e) {
      return false;
    }
  }
}
