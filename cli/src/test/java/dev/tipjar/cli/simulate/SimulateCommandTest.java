package dev.tipjar.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.cli.common.CommandException;
import dev.tipjar.cli.simulate.replay.Policy;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import picocli.CommandLine;

class SimulateCommandTest {
  @TempDir Path directory;

  @BeforeEach
  void writeTraces() throws IOException {
    Files.writeString(directory.resolve("abca"), "1\n2\n3\n1\n");
    Files.writeString(directory.resolve("table"), "f,0,16384\n");
  }

  @Test
  void oneResultIsOneObject() {
    assertThat(run("--policy aggressive --blocks 2 --fetch-time 4 --preload 2 --json {}/abca"))
        .isEqualTo(
            "{\"version\": 1, \"policy\": \"aggressive\", \"blocks\": 2, \"fetchTime\": 4,"
                + " \"disks\": 1, \"references\": 4, \"elapsed\": 10, \"stall\": 6, \"fetches\": 2,"
                + " \"wasted\": 0, \"hits\": 2, \"lateHits\": 2, \"misses\": 0,"
                + " \"guessLines\": 0}\n");
  }

  @Test
  void aTableHasARowForEachCombination() {
    assertThat(run("--policy lru-demand --blocks 2,3 {}/abca"))
        .isEqualTo(
            """
            4 references to 3 blocks
            policy      blocks  fetchTime  disks  elapsed  stall  fetches  wasted  hits  lateHits  misses
            lru-demand       2         10      1       44     40        4       0     0         0       4
            lru-demand       3         10      1       34     30        3       0     1         0       3
            """);
    assertThat(run("--json --disks 1,2 {}/abca")).hasLineCount(2 + 2 * Policy.values().length);
  }

  @Test
  void theBlockSizeCutsRanges() {
    assertThat(run("--block-size 8k {}/table")).startsWith("2 references");
    assertThat(run("--block-size 512 {}/table")).startsWith("32 references");
  }

  @Test
  void aChartHasALineForEachPolicyInEachPanel() throws Exception {
    run("--policy lru-demand,tip --blocks 3,2 --chart {}/sweep.svg {}/abca");
    NodeList lines =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(directory.resolve("sweep.svg").toFile())
            .getElementsByTagName("polyline");
    assertThat(lines.getLength()).isEqualTo(4);
    assertThat(((Element) lines.item(0)).getAttribute("points"))
        .as("44 and 34 on an axis of 300 pixels that ends at 50")
        .isEqualTo("90.0,76.0 430.0,136.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--policy lru {}/abca | there is no policy 'lru'; there are lru-demand, opt-demand",
        "--blocks 8,0 {}/abca | --blocks must be from 1",
        "--fetch-time 0 {}/abca | --fetch-time must be from 1",
        "--disks=-1 {}/abca | --disks must be from 1",
        "--blocks 2 --preload 3 {}/abca | --preload must be from 0 to 2",
        "--block-size 4x {}/abca | --block-size must be",
        "--chart {}/c.svg {}/abca | --chart needs several values",
        "--disks 1,2 --chart {}/no/c.svg {}/abca | in a directory that exists",
        "--disks 1,2 --chart {}/abca {}/abca | would overwrite the trace",
        "{}/absent | cannot read",
      })
  void aBadArgumentIsNamed(String arguments, String message) {
    assertThatThrownBy(() -> run(arguments))
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            CommandException.class,
            e -> assertThat(e.exitCode()).isEqualTo(CommandException.BAD_INPUT));
  }

  private String run(String arguments) {
    SimulateCommand command = new SimulateCommand();
    StringWriter out = new StringWriter();
    String[] words = arguments.split(" ");
    for (int i = 0; i < words.length; i++) {
      words[i] = words[i].replace("{}", directory.toString());
    }
    new CommandLine(command).setOut(new PrintWriter(out)).parseArgs(words);
    assertThat(command.call()).isZero();
    return out.toString();
  }
}
