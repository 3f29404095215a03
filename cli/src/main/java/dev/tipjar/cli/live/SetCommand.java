package dev.tipjar.cli.live;

import dev.tipjar.cli.common.TopCommand;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Changes options of a running agent. */
@Command(
    name = "set",
    description = {
      "Change options of a running agent.",
      "If one is refused, none is changed. The options command marks those that can change."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SetCommand implements Runnable {
  @ParentCommand private TopCommand parent;
  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "PID", description = "The JVM's process id.")
  private long pid;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "KEY=VALUE",
      description = "Such as cache=1g, enabled=off or trace=run.trace.")
  private List<String> words = new ArrayList<>();

  @Override
  public void run() {
    List<String> pairs = Pairs.of(words, parent.product());
    PrintWriter out = spec.commandLine().getOut();
    RemoteAgent.with(
        pid,
        agent -> {
          Map<String, String> before = agent.options();
          agent.set(pairs);
          Map<String, String> after = agent.options();
          for (String pair : pairs) {
            String key = pair.split("=", 2)[0].trim().toLowerCase(Locale.ROOT).replace('_', '-');
            String was = before.getOrDefault(key, "");
            out.println(
                key + "=" + after.get(key) + " (was " + (was.isEmpty() ? "unset" : was) + ")");
          }
        });
    out.flush();
  }
}
