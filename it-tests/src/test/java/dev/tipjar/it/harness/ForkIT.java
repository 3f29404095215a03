package dev.tipjar.it.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The other tests mean what they say only if the harness does. */
class ForkIT {

  private static final Data DATA = new Data().file("input", 100_000);

  static final class Reader {
    public static void main(String[] arguments) throws IOException {
      int length = Files.readAllBytes(Path.of(arguments[0])).length;
      System.out.print(Runtime.version().feature() + " " + arguments[0] + " " + length);
    }
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void runsTheJdkThatWasAskedFor(Jdk jdk) {
    Run run = Fork.of(jdk, Reader.class, "{}/input").onLocalDisk(DATA).run().assertClean();

    assertThat(run.stdout()).isEqualTo(jdk.version() + " {}/input 100000");
  }

  @Test
  void slowStorageStartsCold() {
    Run run = Fork.of(Jdk.JDK_17, Reader.class, "{}/input").onSlow("nas", DATA).run().assertClean();

    assertThat(run.stdout()).isEqualTo("17 {}/input 100000");
    assertThat(run.traffic().bytes()).isEqualTo(100_000);
  }
}
