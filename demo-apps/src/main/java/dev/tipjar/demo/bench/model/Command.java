package dev.tipjar.demo.bench.model;

import java.util.List;
import java.util.stream.Stream;

/**
 * A program and its arguments, in which the constants here stand for paths.
 *
 * @param tool the launcher in the JDK's {@code bin}
 * @param classPath one class from each jar that the program needs
 */
public record Command(
    String tool, List<Class<?>> classPath, List<String> jvmOptions, List<String> arguments) {
  /** The dataset's directory as the program sees it. It is also how on-slow names its mount. */
  public static final String DATA = "{}";

  /** A jar on the local disk, whose entries count as part of the program's output. */
  public static final String OUTPUT_JAR = "{output}";

  /** A directory on the local disk, whose files count as part of the program's output. */
  public static final String OUTPUT_DIRECTORY = "{outputs}";

  public static Command java(Class<?> main, Object... arguments) {
    List<String> words =
        Stream.concat(Stream.of(main.getName()), Stream.of(arguments).map(String::valueOf))
            .toList();
    return new Command("java", List.of(main), List.of(), words);
  }

  public static Command tool(String name, String... arguments) {
    return new Command(name, List.of(), List.of(), List.of(arguments));
  }

  /** Adds the jars that hold these classes to the class path. */
  public Command using(Class<?>... libraries) {
    List<Class<?>> all = Stream.concat(classPath.stream(), Stream.of(libraries)).toList();
    return new Command(tool, all, jvmOptions, arguments);
  }

  /** Runs {@code wrapper} instead, with this main class and its arguments as the arguments. */
  public Command inside(Class<?> wrapper, String... options) {
    List<String> words = Stream.concat(Stream.of(wrapper.getName()), arguments.stream()).toList();
    return new Command(tool, classPath, List.of(options), words);
  }
}
