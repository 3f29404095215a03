package dev.tipjar.cli.live;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.tipjar.cli.CommandException;
import java.io.IOException;
import java.nio.file.Path;

/** The attach API. Call {@link Processes#requireAttachable} first. */
final class Jvm {
  /** The system property in which the agent says how its start went. */
  private static final String REPLY = "dev.tipjar.attach";

  private Jvm() {}

  /** Loads the agent and returns its reply. */
  static String loadAgent(long pid, Path jar, String options) {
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
