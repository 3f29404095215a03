package dev.tipjar.cli;

import dev.tipjar.cli.common.CommandException;
import dev.tipjar.cli.common.Product;
import dev.tipjar.cli.common.TopCommand;
import dev.tipjar.cli.live.AttachCommand;
import dev.tipjar.cli.live.SetCommand;
import dev.tipjar.cli.live.StatusCommand;
import dev.tipjar.cli.report.ReportCommand;
import dev.tipjar.cli.simulate.SimulateCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The top command. */
@Command(
    name = "tipjar",
    customSynopsis = {
      "java -javaagent:tipjar.jar[=KEY=VALUE,...] -jar app.jar",
      "       java -jar tipjar.jar COMMAND"
    },
    description = "Prefetches for unmodified Java programs on slow storage.",
    subcommands = {
      AttachCommand.class,
      StatusCommand.class,
      SetCommand.class,
      ReportCommand.class,
      SimulateCommand.class,
      OptionsCommand.class,
    },
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Done.",
      "1:The command could not be carried out.",
      "2:An argument, an option or an input file is wrong.",
      "3:The process does not exist, is no JVM, or does not let us in.",
      "4:The JVM does not run the agent."
    })
public final class Tipjar implements TopCommand {
  private final Product product;

  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @CommandLine.Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Tipjar(Product product) {
    this.product = product;
  }

  /** All commands, ready to {@linkplain CommandLine#execute execute}. */
  public static CommandLine commandLine(Product product) {
    CommandLine line = new CommandLine(new Tipjar(product));
    line.getCommandSpec().version("tipjar " + product.version());
    return line.setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setParameterExceptionHandler((e, args) -> misused(e))
        .setExecutionExceptionHandler(Tipjar::failed);
  }

  @Override
  public Product product() {
    return product;
  }

  private static int misused(ParameterException e) {
    CommandLine command = e.getCommandLine();
    command.getErr().println("tipjar: " + e.getMessage());
    if (command.getParent() == null && !(e instanceof UnmatchedArgumentException)) {
      command.usage(command.getErr());
    } else if (!UnmatchedArgumentException.printSuggestions(e, command.getErr())) {
      String name = command.getParent() == null ? "" : command.getCommandName() + " ";
      command.getErr().println("See java -jar tipjar.jar " + name + "--help");
    }
    return CommandException.BAD_INPUT;
  }

  private static int failed(Exception e, CommandLine command, ParseResult parsed) throws Exception {
    if (e instanceof CommandException known) {
      command.getErr().println("tipjar: " + known.getMessage());
      return known.exitCode();
    }
    throw e;
  }
}
