package dev.tipjar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DisclosureTest {

  @Test
  void withoutTheAgentAcceptsAnythingAndLeavesHandlesAlone(@TempDir Path directory)
      throws IOException {
    Path path = Files.write(directory.resolve("data"), new byte[] {1, 2, 3});
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      file.seek(1);
      Disclosure plan = Hints.open();
      plan.file((Path) null);
      plan.file(directory.resolve("missing"));
      plan.file(file);
      plan.range(file.getChannel(), -1, -1);
      plan.close();
      plan.close();
      plan.range(path, 0, 1);

      assertThat(file.read()).isEqualTo(2);
    }
  }

  @Test
  void passesHintsToTheAgentInOrderAndThenWithdrawsThem() {
    Recorder agent = new Recorder();
    try (Disclosure plan = new Disclosure(agent)) {
      plan.file(Path.of("a"));
      plan.range(new File("b"), 4096, 100);
      plan.file("c");
    }

    assertThat(agent.calls).containsExactly("a []", "b [4096, 100]", "c []", "withdrawn");
  }

  private static final class Recorder implements BiConsumer<Object, long[]>, Runnable {
    final List<String> calls = new ArrayList<>();

    @Override
    public void accept(Object file, long[] range) {
      calls.add(file + " " + Arrays.toString(range));
    }

    @Override
    public void run() {
      calls.add("withdrawn");
    }
  }
}
