package dev.tipjar.cli.common;

/** What a command can ask of the one above it, which {@code @ParentCommand} gives it. */
public interface TopCommand {
  /** The agent that the commands are packed with. */
  Product product();
}
