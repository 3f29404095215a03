package dev.tipjar.inference.profile;

/**
 * Which job a run belongs to. Command lines can hold secrets, so only their hashes are kept.
 *
 * @param program a hash of the main class or jar
 * @param command a hash of that and its arguments
 */
record Job(int program, int command) {
  static Job of(String commandLine) {
    int space = commandLine.indexOf(' ');
    String program = space < 0 ? commandLine : commandLine.substring(0, space);
    return new Job(program.hashCode(), commandLine.hashCode());
  }

  /** 2 for the same command, 1 for the same program, and otherwise 0. */
  int likeness(Job other) {
    return program != other.program ? 0 : command != other.command ? 1 : 2;
  }

  boolean isSame(Job other) {
    return likeness(other) == 2;
  }
}
