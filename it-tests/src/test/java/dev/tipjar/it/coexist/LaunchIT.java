package dev.tipjar.it.coexist;

import static dev.tipjar.it.coexist.Inputs.AT_ONCE;
import static dev.tipjar.it.harness.Fork.CACHE_EVERYTHING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.harness.Stats;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.junit.jupiter.params.ParameterizedTest;

/** However the JVM is given the agent and the program, one agent is at work. */
class LaunchIT {

  private static final Path SOURCES = Project.ROOT.resolve("it-tests/src/test/java");

  @ParameterizedTest
  @OldestAndNewestJdk
  void javaToolOptionsReachesAChildToo(Jdk jdk) {
    String agent = Project.AGENT + "=" + CACHE_EVERYTHING + ",stats=%p.json";
    Inputs.DATA.awaitSettled();
    Run run =
        Inputs.fork(jdk, Parent.class)
            .onLocalDisk(Inputs.DATA)
            .env("JAVA_TOOL_OPTIONS", agent)
            .run();

    assertThat(run.exitCode()).isZero();
    assertThat(run.stdout()).isEqualTo(Inputs.OUTPUT.repeat(2));
    assertThat(run.stderr()).isEqualTo(("Picked up JAVA_TOOL_OPTIONS: " + agent + "\n").repeat(2));
    File[] written = run.directory().toFile().listFiles((dir, name) -> name.endsWith(".json"));
    assertThat(written).hasSize(2).allSatisfy(file -> Stats.in(file.toPath()).assertServed());
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void aCopyWithOtherOptionsIsIgnoredInOneLine(Jdk jdk) throws IOException {
    Path copy = Files.copy(Project.AGENT_JAR, Project.newDirectory("copy").resolve("other.jar"));
    String ignored = "enabled=off,stats=second.json";
    Run run =
        Inputs.fork(jdk, MixedReads.class)
            .agent(AT_ONCE)
            .jvm("-javaagent:" + copy + "=" + ignored)
            .run();

    assertThat(run.exitCode()).isZero();
    assertThat(run.assertServed().stdout()).isEqualTo(Inputs.OUTPUT);
    assertThat(run.stderr().lines()).singleElement().asString().contains("already", ignored);
    assertThat(run.directory().resolve("second.json")).doesNotExist();
  }

  /** The module requires only java.base, so the JVM resolves hardly any other. */
  @ParameterizedTest
  @OldestAndNewestJdk
  void aModuleIsPrefetchedFor(Jdk jdk) throws IOException {
    String main = "reader/" + MixedReads.class.getName();
    Run run =
        Fork.java(jdk, "-p", compileModule().toString(), "-m", main, "{}")
            .onSlowOrLocal("nas", Inputs.DATA)
            .agent(AT_ONCE)
            .run();

    assertThat(run.assertClean().assertServed().stdout()).isEqualTo(Inputs.OUTPUT);
  }

  private static Path compileModule() throws IOException {
    Path classes = Project.newDirectory("module");
    Path declaration = Project.newDirectory("source").resolve("module-info.java");
    Files.writeString(declaration, "module reader {}");
    Path program = SOURCES.resolve(MixedReads.class.getName().replace('.', '/') + ".java");
    String[] arguments = {
      "--release", "17", "-d", classes.toString(), declaration.toString(), program.toString()
    };
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(javac.run(System.out, System.err, arguments)).isZero();
    return classes;
  }
}
