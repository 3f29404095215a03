package dev.tipjar.it.harness;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes one forked JVM and runs it. In arguments and options, {@code {}} stands for the place
 * where the program sees its data.
 *
 * <pre>{@code
 * Data data = new Data().file("input", 1 << 20);
 * Run plain = Fork.of(jdk, Reader.class, "{}/input").onLocalDisk(data).run();
 * Run fast = Fork.of(jdk, Reader.class, "{}/input").onSlowOrLocal("nas", data).agent().run();
 * assertThat(fast.assertClean().stdout()).isEqualTo(plain.stdout());
 * assertThat(fast.stats().servedBytes()).isPositive();
 * }</pre>
 */
public final class Fork {

  /** The options that make the JVM's cache answer for a warm local disk. */
  public static final String CACHE_EVERYTHING = "slow=0,consistency=open";

  private static final String DATA = "{}";

  private final Supplier<Path> launcher;
  private final List<String> program;
  private final List<Path> classPath = new ArrayList<>();
  private final List<String> firstOptions = new ArrayList<>();
  private final List<String> jvmOptions = new ArrayList<>();
  private final List<String> agentOptions = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();
  private Duration patience = Command.PATIENCE;
  private final List<String> wrappers = new ArrayList<>();
  private String ignoredLines = "";
  private boolean withAgent;
  private @Nullable Data data;
  private @Nullable String slowProfile;
  private @Nullable Path input;
  private @Nullable Path mountPoint;

  private Fork(Jdk jdk, List<String> program) {
    this(() -> jdk.tool("java"), program);
  }

  private Fork(Supplier<Path> launcher, List<String> program) {
    this.launcher = launcher;
    this.program = program;
  }

  /** Runs a main class. The class path holds its own classes and the hint API, and no library. */
  public static Fork of(Jdk jdk, Class<?> main, String... arguments) {
    List<String> program = Stream.concat(Stream.of(main.getName()), Stream.of(arguments)).toList();
    return new Fork(jdk, program).library(main).classPath(Project.HINTS_JAR);
  }

  /** Runs what follows the JVM's options on a command line, such as {@code -jar app.jar}. */
  public static Fork java(Jdk jdk, String... words) {
    return new Fork(jdk, List.of(words));
  }

  /** Like {@link #java}, on a release that is too old for the agent. */
  public static Fork oldJava(int version, String... words) {
    return new Fork(() -> Jdk.oldJava(version), List.of(words));
  }

  /** Adds the jar that holds a class to the class path. */
  public Fork library(Class<?> member) {
    return classPath(Project.locationOf(member));
  }

  /** Adds a jar or a directory to the class path. */
  public Fork classPath(Path entry) {
    classPath.add(entry);
    return this;
  }

  /** Adds options for the JVM. They follow the agent's. */
  public Fork jvm(String... options) {
    jvmOptions.addAll(List.of(options));
    return this;
  }

  /** Adds options for the JVM that come before the agent's. */
  public Fork jvmFirst(String... options) {
    firstOptions.addAll(List.of(options));
    return this;
  }

  /** Allows for a program that is meant to run this long. */
  public Fork lasting(Duration time) {
    patience = Command.PATIENCE.plus(time);
    return this;
  }

  /** Sets an environment variable. */
  public Fork env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  /** Runs it under one of bash's limits, such as {@code -n 256}. */
  public Fork limit(String flagAndValue) {
    wrappers.addAll(List.of("bash", "-c", "ulimit " + flagAndValue + " && exec \"$@\"", "bash"));
    return this;
  }

  /** Leaves out of standard error the JVM's own lines that begin like this. */
  public Fork ignoringLines(String prefix) {
    ignoredLines = "(?m)^" + Pattern.quote(prefix) + ".*\n";
    return this;
  }

  /** Opens a file as standard input, which is otherwise empty. */
  public Fork input(Path file) {
    input = file;
    return this;
  }

  /** Adds the agent with these options, and with {@code stats=} for {@link Run#stats()}. */
  public Fork agent(String... options) {
    withAgent = true;
    agentOptions.addAll(List.of(options));
    return this;
  }

  /** Shows the data as it lies on the local disk, warm. */
  public Fork onLocalDisk(Data files) {
    data = files;
    slowProfile = null;
    return this;
  }

  /** Shows the data that was given earlier as it lies on the local disk. */
  public Fork onLocalDisk() {
    slowProfile = null;
    return this;
  }

  /** Shows the data cold, through a profile of slowfs. Skips the test where there is no FUSE. */
  public Fork onSlow(String profile, Data files) {
    SlowFs.assumeAvailable();
    data = files;
    slowProfile = profile;
    return this;
  }

  /** Like {@link #onSlow}, but falls back to the local disk and {@link #CACHE_EVERYTHING}. */
  public Fork onSlowOrLocal(String profile, Data files) {
    if (SlowFs.isAvailable()) {
      return onSlow(profile, files);
    }
    agentOptions.add(0, CACHE_EVERYTHING);
    return onLocalDisk(files);
  }

  /** Fixes where slowfs is mounted, so that files have the same names in several runs. */
  public Fork mountedAt(Path directory) {
    mountPoint = directory;
    return this;
  }

  /** Runs the JVM to its end in a new working directory. */
  public Run run() {
    Path directory = Project.newDirectory("run");
    List<String> command = new ArrayList<>();
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    builder.environment().keySet().removeIf(Fork::wouldReachTheJvm);
    builder.environment().putAll(environment);
    if (input != null) {
      builder.redirectInput(input.toFile());
    }

    String view = DATA;
    if (data != null && slowProfile != null) {
      view = (mountPoint != null ? mountPoint : directory.resolve("mount")).toString();
      builder.environment().put("SLOW_MOUNT", view);
      command.addAll(SlowFs.prefix(slowProfile, data.directory()));
    } else if (data != null) {
      view = data.directory().toString();
    }
    for (String word : javaCommand(directory)) {
      command.add(word.replace(DATA, view));
    }
    if (withAgent && data != null) {
      data.awaitSettled();
    }

    Command.Output output = Command.run(builder, directory, patience);
    return new Run(
        output.exitCode(),
        output.stdout().replace(view, DATA),
        SlowFs.withoutReport(output.stderr()).replace(view, DATA).replaceAll(ignoredLines, ""),
        directory,
        SlowFs.trafficIn(output.stderr()));
  }

  private List<String> javaCommand(Path directory) {
    List<String> words = new ArrayList<>(wrappers);
    words.add(launcher.get().toString());
    words.addAll(firstOptions);
    if (withAgent) {
      List<String> options = new ArrayList<>(agentOptions);
      options.add("stats=" + directory.resolve(Run.STATS_FILE));
      words.add(Project.AGENT + "=" + String.join(",", options));
    }
    words.addAll(jvmOptions);
    if (!classPath.isEmpty()) {
      words.add("-cp");
      words.add(classPath.stream().map(Path::toString).collect(joining(File.pathSeparator)));
    }
    words.addAll(program);
    return words;
  }

  private static boolean wouldReachTheJvm(String variable) {
    return variable.startsWith("TIPJAR_")
        || List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS", "CLASSPATH")
            .contains(variable);
  }
}
