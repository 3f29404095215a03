package dev.tipjar.it.nfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Starts {@link Program} once for each setting, carries out its {@link Order}s, and counts its
 * results. Anything else that it prints, such as a warning from the agent, is a failure.
 */
public final class Runner {
  static final String ORDER = "order ";
  static final String DONE = "done ";
  static final String PASSED = "pass ";
  static final String FAILED = "FAIL ";

  private int passed;
  private int failed;

  private Runner() {}

  /** Takes the agent's jar, and a regular expression that finds the checks to run. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Pattern only = Pattern.compile(arguments[1]);
    Requests.startTracing();
    Runner runner = new Runner();
    for (Setting setting : Setting.values()) {
      if (!Check.selected(setting, only).isEmpty()) {
        runner.run(setting, arguments[0], only);
      }
    }
    if (runner.passed + runner.failed == 0) {
      System.out.println("No check matches " + only);
      System.exit(2);
    }
    System.out.println(runner.passed + " passed, " + runner.failed + " failed");
    System.exit(runner.failed == 0 ? 0 : 1);
  }

  private void run(Setting setting, String jar, Pattern only)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(System.getProperty("java.home") + "/bin/java");
    // The C2 compiler would take most of the emulated processor.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
    command.addAll(setting.jvmOptions(jar));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Program.class.getName(), setting.name(), only.pattern()));
    Process program = new ProcessBuilder(command).redirectErrorStream(true).start();

    int results = 0;
    try (BufferedReader lines = program.inputReader(UTF_8);
        PrintStream answers = new PrintStream(program.getOutputStream(), true, UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith(ORDER)) {
          answers.println(carryOut(line.substring(ORDER.length()).split(" ")));
        } else if (line.startsWith(PASSED) || line.startsWith(FAILED)) {
          results++;
          count(line);
        } else {
          count(FAILED + setting.label() + " printed: " + line);
        }
      }
    }
    int status = program.waitFor();
    if (status != 0 || results != Check.selected(setting, only).size()) {
      count(FAILED + setting.label() + " exited with " + status + " after " + results + " checks");
    }
  }

  private void count(String result) {
    System.out.println(result);
    if (result.startsWith(PASSED)) {
      passed++;
    } else {
      failed++;
    }
  }

  private static String carryOut(String[] words) throws InterruptedException {
    int[] numbers = Arrays.stream(words).skip(2).mapToInt(Integer::parseInt).toArray();
    try {
      return DONE + Order.valueOf(words[0]).carryOut(Path.of(words[1]), numbers);
    } catch (IOException | AssertionError e) {
      return e.toString();
    }
  }
}
