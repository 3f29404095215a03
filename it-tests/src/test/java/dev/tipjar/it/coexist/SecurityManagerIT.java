package dev.tipjar.it.coexist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The agent needs permissions for its own jar alone, and lends the program none. */
class SecurityManagerIT {
  private static final String AT_START = "-Djava.security.manager";
  private static final String FOR_THE_PROGRAM =
      """
      grant {
        permission java.io.FilePermission "${data}/-", "read";
        permission java.lang.RuntimePermission "setSecurityManager";
        permission javax.management.MBeanServerPermission "createMBeanServer";
      };
      """;
  private static final String FOR_THE_AGENT =
      """
      grant codeBase "file:%s" {
        permission java.security.AllPermission;
      };
      """
          .formatted(Project.AGENT_JAR);
  private static final Data DATA = new Data();

  private static String expected;

  @BeforeAll
  static void runWithoutTheAgent() throws IOException {
    DATA.file("large", Sandboxed.LARGE_BYTES).file("hinted", Sandboxed.LARGE_BYTES);
    for (int i = 10; i < 40; i++) {
      DATA.file("small/" + i, 5000);
    }
    Fork fork = sandboxed(Jdk.JDK_17, FOR_THE_PROGRAM).jvm(AT_START).onLocalDisk(DATA);
    expected = fork.run().assertClean().stdout();
    assertThat(expected).contains("still confined");
  }

  /** One that the program installs finds the agent loaded, with nothing left to ask for. */
  @ParameterizedTest
  @CsvSource({"JDK_17, true", "JDK_21, false"})
  void itPrefetchesForAConfinedProgram(Jdk jdk, boolean fromTheStart) throws IOException {
    Run run =
        sandboxed(jdk, FOR_THE_PROGRAM + (fromTheStart ? FOR_THE_AGENT : ""))
            .jvm(fromTheStart ? AT_START : AT_START + "=allow")
            .onSlowOrLocal("nas", DATA)
            .agent()
            .run();
    assertThat(run.assertClean().assertServed().stdout()).isEqualTo(expected);
    assertThat(run.stats().count("sources", "disclosed", "usedBlocks")).isPositive();
  }

  @Test
  void withoutPermissionItSaysWhatToGrant() throws IOException {
    Run run = sandboxed(Jdk.JDK_17, FOR_THE_PROGRAM).jvm(AT_START).onLocalDisk(DATA).agent().run();
    assertThat(run.stdout()).isEqualTo(expected);
    assertThat(run.stderr()).hasLineCount(1).contains("tipjar - off", "AllPermission");
  }

  private static Fork sandboxed(Jdk jdk, String policy) throws IOException {
    Path file = Files.writeString(Project.newDirectory("policy").resolve("policy"), policy);
    return Fork.of(jdk, Sandboxed.class, "{}")
        .jvm("-Ddata={}", "-Djava.security.policy=" + file)
        .ignoringLines("WARNING: ");
  }
}
