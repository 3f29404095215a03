package dev.tipjar.it.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicNode;

/**
 * Turns scenarios into tests: in each variant, each must leave the transcript that it leaves on the
 * same JDK with no agent. A variant is one fork, on its own copy of the files.
 */
public final class Suite {

  private final List<Class<?>> holders;
  private final List<Method> scenarios;
  private final Map<Jdk, LazyRun> references = new EnumMap<>(Jdk.class);
  private final List<DynamicNode> variants = new ArrayList<>();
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

  /** Adds a variant. */
  public Suite on(Jdk jdk, Setting setting) {
    return on(jdk, setting, "", UnaryOperator.identity());
  }

  /** Adds a variant with a further change to the fork that has the agent. */
  public Suite on(Jdk jdk, Setting setting, String remark, UnaryOperator<Fork> change) {
    LazyRun reference = references.computeIfAbsent(jdk, key -> new LazyRun(key, Fork::onLocalDisk));
    LazyRun subject = new LazyRun(jdk, (fork, data) -> change.apply(setting.apply(fork, data)));
    String variant = (jdk + " " + setting + " " + remark).strip();
    List<DynamicNode> tests = new ArrayList<>();
    for (Method scenario : scenarios) {
      String name = scenario.getName();
      tests.add(dynamicTest(name, () -> compare(name, variant, reference.get(), subject.get())));
    }
    tests.add(dynamicTest("theAgentWorkedInSilence", () -> checkAgent(setting, subject.get())));
    variants.add(dynamicContainer(variant, tests));
    return this;
  }

  /** What a {@code @TestFactory} returns. */
  public List<DynamicNode> tests() {
    return variants;
  }

  private static void compare(String scenario, String variant, Run reference, Run subject) {
    String expected = transcript(scenario, reference.assertClean());
    assertThat(expected).as("%s with no agent", scenario).doesNotContain(Stage.FAILURE);
    assertThat(transcript(scenario, subject))
        .as("%s on %s, in %s", scenario, variant, subject.directory())
        .isEqualTo(expected);
  }

  private void checkAgent(Setting setting, Run run) {
    assertThat(run.assertClean().stats().enabled()).as("enabled in %s", run.directory()).isTrue();
    if (setting == Setting.STRICT) {
      assertThat(run.stats().servedBytes()).as("servedBytes in %s", run.directory()).isZero();
    } else {
      assertThat(run.stats().servedBytes()).as("servedBytes in %s", run.directory()).isPositive();
    }
    evidence.accept(run);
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

  /** Makes its files at once, so that all copies settle together, and forks when first asked. */
  private final class LazyRun {
    private final Data data = newData();
    private final Jdk jdk;
    private final Placement placement;
    private @Nullable Run run;
    private @Nullable AssertionError failure;

    LazyRun(Jdk jdk, Placement placement) {
      this.jdk = jdk;
      this.placement = placement;
    }

    Run get() {
      if (run == null && failure == null) {
        String[] arguments =
            Stream.concat(Stream.of("{}"), holders.stream().map(Class::getName))
                .toArray(String[]::new);
        try {
          run = placement.apply(common.apply(Fork.of(jdk, Stage.class, arguments)), data).run();
        } catch (AssertionError hang) {
          failure = hang;
        }
      }
      if (run == null) {
        throw failure;
      }
      return run;
    }
  }
}
