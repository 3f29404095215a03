package dev.tipjar.cli;

import dev.tipjar.cli.common.Product.OptionRow;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Prints the agent's table of options. */
@Command(name = "options", description = "List the agent's options.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class OptionsCommand implements Runnable {
  @ParentCommand private Tipjar parent;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    out.println("Give options as -javaagent:tipjar.jar=KEY=VALUE,KEY=VALUE, as -Dtipjar.KEY=VALUE");
    out.println("or as TIPJAR_KEY=VALUE, in that order of precedence. Sizes take k, m and g.");
    out.println("Those with a * can be changed while the program runs, with `set` or over JMX.");
    out.println();
    for (OptionRow row : parent.product().options()) {
      String initially =
          row.defaultValue().isEmpty() ? "" : " Default: " + row.defaultValue() + ".";
      out.println((row.live() ? "* " : "  ") + row.key() + "=" + row.form());
      out.println("      " + row.help() + initially);
    }
    out.flush();
  }
}
