package dev.tipjar.cli.live;

import static dev.tipjar.cli.common.CommandException.UNREACHABLE;

import dev.tipjar.cli.common.CommandException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * Looks at a process before anything attaches to it. Attaching starts with SIGQUIT, which ends any
 * process that is not a JVM ready for it, and JDK 17 sends it without looking.
 */
final class Processes {
  private static final long SIGQUIT_BIT = 1 << 2;

  private Processes() {}

  /** Throws unless the process is a JVM that an attach cannot harm. */
  static void requireAttachable(long pid) {
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new CommandException(
          CommandException.FAILED,
          "this Java has no jdk.attach module; run the command with a JDK");
    }
    String status = read(pid, "status");
    if (!field(status, "Tgid").equals(Long.toString(pid))) {
      throw unreachable(pid + " is a thread of process " + field(status, "Tgid"));
    }
    if (!read(pid, "maps").contains("/libjvm.so")) {
      throw unreachable("process " + pid + " (" + field(status, "Name") + ") is not a JVM");
    }
    if (field(status, "State").startsWith("T")) {
      throw unreachable("process " + pid + " is stopped");
    }
    boolean listens = Files.exists(Path.of("/proc/" + pid + "/root/tmp/.java_pid" + pid));
    if (!listens && (Long.parseUnsignedLong(field(status, "SigCgt"), 16) & SIGQUIT_BIT) == 0) {
      throw unreachable("the JVM " + pid + " is still starting, or does not take attach requests");
    }
  }

  /** Whether it has loaded any Java agent. */
  static boolean hasAnyAgent(long pid) {
    return read(pid, "maps").contains("/libinstrument.so");
  }

  private static String read(long pid, String file) {
    try {
      return Files.readString(Path.of("/proc/" + pid + "/" + file), StandardCharsets.ISO_8859_1);
    } catch (NoSuchFileException e) {
      throw unreachable("there is no process " + pid);
    } catch (IOException e) {
      throw unreachable("process " + pid + " cannot be examined; run the command as its user");
    }
  }

  private static String field(String status, String name) {
    return status
        .lines()
        .filter(line -> line.startsWith(name + ":"))
        .map(line -> line.substring(name.length() + 1).trim())
        .findFirst()
        .orElse("0");
  }

  private static CommandException unreachable(String reason) {
    return new CommandException(UNREACHABLE, reason);
  }
}
