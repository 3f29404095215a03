package dev.tipjar.cli.live;

import dev.tipjar.cli.common.CommandException;
import dev.tipjar.cli.common.Product;
import dev.tipjar.cli.common.TopCommand;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Loads the agent into a running JVM. */
@Command(
    name = "attach",
    description = {"Load the agent into a running JVM.", AttachCommand.OPEN_FILES})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AttachCommand implements Runnable {
  static final String OPEN_FILES =
      "Files that are already open are prefetched into the page cache only, and the kernel"
          + " answers their reads. Files opened from now on get the JVM's cache too.";

  @ParentCommand private TopCommand parent;
  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "PID", description = "The JVM's process id.")
  private long pid;

  @Parameters(index = "1..*", paramLabel = "KEY=VALUE", description = "See the options command.")
  private List<String> words = new ArrayList<>();

  @Override
  public void run() {
    Product product = parent.product();
    String options = Pairs.joined(Pairs.of(words, product), product);
    try {
      product.check(options);
    } catch (IllegalArgumentException e) {
      throw new CommandException(CommandException.BAD_INPUT, String.valueOf(e.getMessage()), e);
    }
    Processes.requireAttachable(pid);
    String[] reply = Jvm.loadAgent(pid, product.jar(), options).split(": ", 2);
    if (reply.length == 2) {
      throw new CommandException(
          reply[0].equals("refused") ? CommandException.BAD_INPUT : CommandException.FAILED,
          "the agent did not start in " + pid + ": " + reply[1]);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println("Attached to " + pid + ". " + OPEN_FILES);
    out.flush();
  }
}
