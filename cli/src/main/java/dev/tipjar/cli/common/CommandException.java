package dev.tipjar.cli.common;

import org.jspecify.annotations.Nullable;

/** Ends a command with one line for the user and an exit code. */
public final class CommandException extends RuntimeException {
  /** The command was sound, but could not be carried out. */
  public static final int FAILED = 1;

  /** An argument, an option or an input file is wrong. */
  public static final int BAD_INPUT = 2;

  /** The process does not exist, is no JVM, or does not let us in. */
  public static final int UNREACHABLE = 3;

  /** The JVM does not run the agent. */
  public static final int NO_AGENT = 4;

  private final int exitCode;

  /** Creates one. */
  public CommandException(int exitCode, String message) {
    this(exitCode, message, null);
  }

  /** Creates one with a cause, which is not shown. */
  public CommandException(int exitCode, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.exitCode = exitCode;
  }

  /** What the process exits with. */
  public int exitCode() {
    return exitCode;
  }
}
