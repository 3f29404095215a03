package dev.tipjar.cli.live;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.tipjar.cli.common.CommandException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** The attach API. Call {@link Processes#requireAttachable} first. */
final class Jvm {
  /** The system property in which the agent says how its start went. */
  private static final String REPLY = "dev.tipjar.attach";

  /** A JVM hangs up on a longer argument of an attach request, unless it is a recent one. */
  private static final int LONGEST_ARGUMENT_BYTES = 1024;

  private Jvm() {}

  /** Loads the agent and returns its reply. */
  static String loadAgent(long pid, Path jar, String options) {
    if (jar.toString().contains("=")) {
      throw new CommandException(
          CommandException.FAILED,
          "a JVM cannot load an agent whose path has an = in it; move " + jar);
    }
    try {
      VirtualMachine jvm = VirtualMachine.attach(Long.toString(pid));
      try {
        jvm.loadAgent(jar.toString(), options);
        return jvm.getSystemProperties().getProperty(REPLY, "failed: it gave no reply");
      } finally {
        jvm.detach();
      }
    } catch (AgentLoadException | AgentInitializationException e) {
      throw new CommandException(
          CommandException.FAILED,
          "the JVM " + pid + " could not load " + jar + ": " + e.getMessage(),
          e);
    } catch (AttachNotSupportedException | IOException e) {
      if (e instanceof IOException
          && (jar + "=" + options).getBytes(StandardCharsets.UTF_8).length
              > LONGEST_ARGUMENT_BYTES) {
        throw new CommandException(
            CommandException.BAD_INPUT,
            "the JVM "
                + pid
                + " takes at most "
                + LONGEST_ARGUMENT_BYTES
                + " bytes for the jar's path and the options together",
            e);
      }
      throw unreachable(pid, e);
    }
  }

  /** The address of its local JMX connector, which is started if need be. */
  static String connectorAddress(long pid) {
    try {
      VirtualMachine jvm = VirtualMachine.attach(Long.toString(pid));
      try {
        return jvm.startLocalManagementAgent();
      } finally {
        jvm.detach();
      }
    } catch (AttachNotSupportedException | IOException e) {
      throw unreachable(pid, e);
    }
  }

  private static CommandException unreachable(long pid, Exception cause) {
    return new CommandException(
        CommandException.UNREACHABLE,
        "cannot attach to the JVM " + pid + ": " + cause.getMessage(),
        cause);
  }
}
