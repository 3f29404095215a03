package dev.tipjar.demo.bench.model;

import java.util.Optional;

/** A command, and one that prints the same but reads in parallel, if the reads can be known. */
public record Program(Command original, Optional<Command> rewrite) {
  /** For two main classes that take the same arguments. */
  public static Program of(Class<?> original, Class<?> rewrite, Object... arguments) {
    return rewritten(Command.java(original, arguments), Command.java(rewrite, arguments));
  }

  public static Program rewritten(Command original, Command rewrite) {
    return new Program(original, Optional.of(rewrite));
  }

  public static Program withoutRewrite(Command original) {
    return new Program(original, Optional.empty());
  }

  /** Adds the jars that hold these classes to both class paths. */
  public Program using(Class<?>... libraries) {
    return new Program(original.using(libraries), rewrite.map(each -> each.using(libraries)));
  }
}
