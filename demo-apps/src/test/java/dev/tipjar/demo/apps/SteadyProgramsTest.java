package dev.tipjar.demo.apps;

import static dev.tipjar.demo.apps.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.demo.apps.steady.PageReads;
import dev.tipjar.demo.apps.steady.UnbufferedLines;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SteadyProgramsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"positional", "seek"})
  void eachReadTakesAWholePage(String way) throws Throwable {
    byte[] page = ByteBuffer.allocate(4096).putLong(4088, 3).array();
    Path file = Files.write(directory.resolve("page"), page);

    assertThat(run(PageReads::main, way, file, 1)).isEqualTo("256 pages, checksum " + 3 * 256);
  }

  @Test
  void everyLineCounts() throws Throwable {
    Path file = Files.writeString(directory.resolve("lines"), "a\nb\n");

    assertThat(run(UnbufferedLines::main, file, 1)).isEqualTo("checksum " + (31 * 'a' + 'b'));
  }
}
