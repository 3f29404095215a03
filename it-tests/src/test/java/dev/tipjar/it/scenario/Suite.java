package dev.tipjar.it.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.RealMount;
import dev.tipjar.it.harness.Run;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;

/**
 * Turns scenarios into tests: in each variant, each must leave the transcript that it leaves on the
 * same JDK with no agent. A variant is one fork, on its own copy of the files.
 */
public final class Suite {

  private final List<Class<?>> holders;
  private final List<Method> scenarios;
  private final Map<Jdk, QueuedRun> references = new EnumMap<>(Jdk.class);
  private final List<DynamicNode> variants = new ArrayList<>();
  private final List<QueuedRun> runs = new ArrayList<>();
  private int forksAtOnce = 1;
  private UnaryOperator<Fork> common = UnaryOperator.identity();
  private Consumer<Run> evidence = run -> {};

  /** Takes the classes that hold the scenarios. */
  public Suite(Class<?>... holders) {
    this.holders = List.of(holders);
    this.scenarios = Stream.of(holders).flatMap(type -> Stage.scenariosOf(type).stream()).toList();
  }

  /** Changes every fork, with the agent or without. */
  public Suite everyFork(UnaryOperator<Fork> change) {
    common = change;
    return this;
  }

  /** Adds a check that the agent really did what the suite is about. */
  public Suite evidence(Consumer<Run> check) {
    evidence = check;
    return this;
  }

  /** Lets forks overlap, which suits scenarios that spend their time waiting. */
  public Suite forksAtOnce(int count) {
    forksAtOnce = count;
    return this;
  }

  /** Adds a variant. */
  public Suite on(Jdk jdk, Setting setting) {
    return on(jdk, setting, "", UnaryOperator.identity());
  }

  /** Adds a variant with a further change to the fork that has the agent. */
  public Suite on(Jdk jdk, Setting setting, String remark, UnaryOperator<Fork> change) {
    return addVariant(
        jdk,
        setting + " " + remark,
        (fork, data) -> change.apply(setting.apply(fork, data)),
        run -> checkWhoAnswered(setting, run));
  }

  /**
   * Adds a variant on a profile of slowfs or a real client, whose files scenarios can change on the
   * server. Its scenarios must themselves show that the agent was at work.
   */
  public Suite onMount(Jdk jdk, String mount, String... agentOptions) {
    Placement placement =
        (fork, data) -> {
          fork.agent(agentOptions).jvm("-D" + Scene.BACKING + "=" + data.directory());
          if (RealMount.isNamedBy(mount)) {
            return fork.onSlow(mount, data);
          }
          Path log = Project.newDirectory("device").resolve("log");
          return fork.onSlow(mount + ",log=" + log, data).jvm("-D" + Scene.DEVICE_LOG + "=" + log);
        };
    return addVariant(jdk, mount + " " + String.join(",", agentOptions), placement, run -> {});
  }

  private Suite addVariant(Jdk jdk, String label, Placement placement, Consumer<Run> check) {
    QueuedRun reference =
        references.computeIfAbsent(jdk, key -> new QueuedRun(key, Fork::onLocalDisk));
    QueuedRun subject = new QueuedRun(jdk, placement);
    String variant = (jdk + " " + label).strip();
    List<DynamicNode> tests = new ArrayList<>();
    for (Method scenario : scenarios) {
      String name = scenario.getName();
      tests.add(dynamicTest(name, () -> compare(name, variant, reference.get(), subject.get())));
    }
    tests.add(dynamicTest("theAgentWorkedInSilence", () -> checkAgent(subject.get(), check)));
    variants.add(dynamicContainer(variant, tests));
    return this;
  }

  /** What a {@code @TestFactory} returns. */
  public List<DynamicNode> tests() {
    ExecutorService forks = Executors.newFixedThreadPool(forksAtOnce);
    runs.forEach(run -> forks.execute(run.task));
    forks.shutdown();
    return variants;
  }

  private static void compare(String scenario, String variant, Run reference, Run subject) {
    String expected = transcript(scenario, reference.assertClean());
    assertThat(expected).as("%s with no agent", scenario).doesNotContain(Stage.FAILURE);
    assertThat(transcript(scenario, subject))
        .as("%s on %s, in %s", scenario, variant, subject.directory())
        .isEqualTo(expected);
  }

  private void checkAgent(Run run, Consumer<Run> check) {
    assertThat(run.assertClean().stats().enabled()).as("enabled in %s", run.directory()).isTrue();
    check.accept(run);
    evidence.accept(run);
  }

  private static void checkWhoAnswered(Setting setting, Run run) {
    if (setting == Setting.STRICT) {
      assertThat(run.stats().servedBytes()).as("servedBytes in %s", run.directory()).isZero();
    } else {
      assertThat(run.stats().servedBytes()).as("servedBytes in %s", run.directory()).isPositive();
    }
  }

  private static String transcript(String scenario, Run run) {
    String heading = Stage.HEADING + scenario + "\n";
    int start = run.stdout().indexOf(heading);
    assertThat(start)
        .as("%s ran in %s: %s", scenario, run.directory(), run.stderr())
        .isNotNegative();
    int end = run.stdout().indexOf("\n" + Stage.HEADING, start);
    return run.stdout().substring(start, end < 0 ? run.stdout().length() : end + 1);
  }

  private Data newData() {
    Data data = new Data();
    for (Method method : scenarios) {
      Scenario scenario = method.getAnnotation(Scenario.class);
      for (int index = 0; index < scenario.files(); index++) {
        data.file(Scene.relativeName(method.getName(), index), scenario.bytes());
      }
      for (Class<? extends Data.Writer> setUp : scenario.setUp()) {
        data.with(
            root -> setUp.getConstructor().newInstance().writeInto(root.resolve(method.getName())));
      }
    }
    return data;
  }

  private interface Placement {
    Fork apply(Fork fork, Data data);
  }

  /** Makes its files at once, so that all copies settle together, and forks in its turn. */
  private final class QueuedRun {
    private final FutureTask<Run> task;

    QueuedRun(Jdk jdk, Placement placement) {
      Data data = newData();
      String[] arguments =
          Stream.concat(Stream.of("{}"), holders.stream().map(Class::getName))
              .toArray(String[]::new);
      task =
          new FutureTask<>(
              () ->
                  placement.apply(common.apply(Fork.of(jdk, Stage.class, arguments)), data).run());
      runs.add(this);
    }

    /** Throws what the fork threw, which may be JUnit's word that the test is skipped. */
    Run get() throws Throwable {
      try {
        return task.get();
      } catch (ExecutionException e) {
        throw e.getCause();
      }
    }
  }
}
