package dev.tipjar.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  private final StringWriter err = new StringWriter();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--depth 1                    | --key is required",
        "--listen 17700               | --listen 17700: an address is HOST:PORT",
        "--listen 0.0.0.0:17700       | --listen needs one address",
        "--listen 127.0.0.1:65530     | ten ports",
        "--join 127.0.0.1             | --join 127.0.0.1: an address",
        "--export data                | write NAME=DIR",
        "--export data=absent         | there is no directory absent",
        "--export a=. --export a=.    | a is given twice",
        "--memory lots                | --memory lots",
        "--memory 1k                  | from 4m",
        "--depth 0                    | --depth must be",
        "--busy 101                   | --busy must be",
        "--max-connections 0          | --max-connections must be",
        "keygen                       | FILE"
      })
  void aBadArgumentGetsOneLineThatNamesIt(String arguments, String expected) {
    assertThat(run(arguments.split(" ", -1))).isEqualTo(2);
    assertThat(err.toString()).contains(expected).hasLineCount(1);
  }

  @Test
  void keygenNeverReplacesAFile(@TempDir Path directory) throws IOException {
    Path key = Files.writeString(directory.resolve("key"), "in use");
    assertThat(run("keygen", key.toString())).isEqualTo(1);
    assertThat(err.toString()).contains(key + " exists");
    assertThat(key).hasContent("in use");
  }

  private int run(String... arguments) {
    return Main.commandLine().setErr(new PrintWriter(err, true)).execute(arguments);
  }
}
