package dev.tipjar.it.coexist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.jar.JarFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A host-wide {@code JAVA_TOOL_OPTIONS} also reaches JVMs that are too old for the agent. */
class OldJavaIT {
  private static final int JAVA_8_CLASS_FILE = 52;

  /** This much can be checked where there is no old JVM. */
  @ParameterizedTest
  @ValueSource(strings = {"Premain-Class", "Agent-Class", "Main-Class"})
  void theEntryClassesAreForJava8(String attribute) throws IOException {
    try (JarFile jar = new JarFile(Project.AGENT_JAR.toFile())) {
      String name = jar.getManifest().getMainAttributes().getValue(attribute).replace('.', '/');
      byte[] classFile = jar.getInputStream(jar.getEntry(name + ".class")).readAllBytes();
      assertThat((int) ByteBuffer.wrap(classFile).getShort(6)).isEqualTo(JAVA_8_CLASS_FILE);
    }
  }

  @ParameterizedTest
  @CsvSource({"8, 1.8", "11, 11"})
  void anOldJvmPrintsOneLineAndGoesOn(int version, String itsName) {
    String reason = "it needs Java 17 or later, and this is Java " + itsName;
    Run plain = Fork.oldJava(version, "-version").run();
    Run run = Fork.oldJava(version, Project.AGENT, "-version").run();
    assertThat(run.exitCode()).isZero();
    assertThat(run.stderr()).endsWith(plain.stderr());
    assertThat(run.stderr().replace(plain.stderr(), "")).hasLineCount(1).contains(reason);

    Run command = Fork.oldJava(version, "-jar", Project.AGENT_JAR.toString(), "options").run();
    assertThat(command.exitCode()).isEqualTo(1);
    assertThat(command.stderr()).hasLineCount(1).contains(reason);
  }
}
