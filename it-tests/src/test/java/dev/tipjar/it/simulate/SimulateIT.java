package dev.tipjar.it.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

class SimulateIT {
  @ParameterizedTest
  @OldestAndNewestJdk
  void thePackagedJarPrintsOneObject(Jdk jdk) throws IOException {
    Run run = simulate(jdk, "file;offset;length\na;0;12288\na;0;1\n").assertClean();
    JsonObject result = JsonParser.parseString(run.stdout()).getAsJsonObject();
    assertThat(result.get("fetches").getAsInt()).isEqualTo(3);
    assertThat(result.get("elapsed").getAsInt()).isEqualTo(33);
  }

  @Test
  void aBadLineEndsItWithOneMessage() throws IOException {
    Run run = simulate(Jdk.JDK_17, "1\n2\nthree\n");
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.stdout()).isEmpty();
    assertThat(run.stderr()).hasLineCount(1).contains("line 3: the block number 'three'");
  }

  private static Run simulate(Jdk jdk, String text) throws IOException {
    Path trace = Files.writeString(Project.newDirectory("simulate").resolve("trace"), text);
    String jar = Project.AGENT_JAR.toString();
    return Fork.java(
            jdk, "-jar", jar, "simulate", "--policy=conservative", "--blocks=2", "--json", "-")
        .input(trace)
        .run();
  }
}
