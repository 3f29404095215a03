package dev.tipjar.cluster;

import java.io.IOException;
import java.io.ObjectInputFilter;
import java.nio.file.FileSystemException;
import java.util.logging.Level;
import java.util.logging.Logger;
import picocli.CommandLine;

/** The entry point. Exits with 2 on a bad argument, and with 1 if the node cannot run. */
public final class Main {
  private static final String PREFIX = "tipjar-node: ";

  /** Held here because the JDK forgets the level of a logger that nobody holds. */
  private static final Logger OWN_LOG = Logger.getLogger("dev.tipjar");

  /** It warns of each address setting that we leave unset, on a machine with only loopback. */
  private static final Logger STACK_LOG = Logger.getLogger("org.jgroups.stack.Configurator");

  /** It calls it an error when two peers have both connected and one hangs up first. */
  private static final Logger TCP_LOG = Logger.getLogger("org.jgroups.protocols.TCP");

  private Main() {}

  /** Runs a node, or {@code keygen}. */
  public static void main(String[] args) {
    // Nothing here deserialises Java objects. This holds the libraries to that as well.
    ObjectInputFilter.Config.setSerialFilter(info -> ObjectInputFilter.Status.REJECTED);
    System.setProperty("org.jboss.logging.provider", "jdk");
    System.setProperty("jgroups.use.jdk_logger", "true");
    System.setProperty("java.util.logging.SimpleFormatter.format", "%1$tFT%1$tT %4$s %5$s%6$s%n");
    if (System.getProperty("java.util.logging.config.file") == null) {
      Logger.getLogger("").setLevel(Level.WARNING);
      OWN_LOG.setLevel(Level.INFO);
      STACK_LOG.setLevel(Level.SEVERE);
      TCP_LOG.setFilter(line -> !String.valueOf(line.getMessage()).contains("graceful close"));
    }
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new NodeCommand())
        .setParameterExceptionHandler(
            (e, args) -> {
              e.getCommandLine().getErr().println(PREFIX + e.getMessage() + " (see --help)");
              return 2;
            })
        .setExecutionExceptionHandler(
            (e, command, parsed) -> {
              boolean plain = e instanceof IOException && !(e instanceof FileSystemException);
              command.getErr().println(PREFIX + (plain ? e.getMessage() : e));
              return 1;
            });
  }
}
