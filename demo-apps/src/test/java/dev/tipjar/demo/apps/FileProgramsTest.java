package dev.tipjar.demo.apps;

import static dev.tipjar.demo.apps.Programs.crc;
import static dev.tipjar.demo.apps.Programs.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.demo.apps.hinted.DisclosedVerifyFiles;
import dev.tipjar.demo.apps.lookup.VerifyFiles;
import dev.tipjar.demo.apps.scan.FileChecksum;
import dev.tipjar.demo.apps.scan.LogSummary;
import dev.tipjar.demo.apps.scan.NewestFirst;
import dev.tipjar.demo.apps.scan.TreeChecksum;
import dev.tipjar.demo.apps.tip.TextSearch;
import dev.tipjar.demo.data.FlatFiles;
import dev.tipjar.demo.data.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileProgramsTest {
  @TempDir Path directory;

  @Test
  void logIsSummarisedAlikeInBothDirections() throws Throwable {
    FlatFiles.accessLog(1000).generator().writeTo(directory);
    Path log = directory.resolve("access.log");
    List<String> lines = Files.readAllLines(log);
    long failed = lines.stream().filter(line -> line.contains(".html 503 ")).count();
    long sent = lines.stream().mapToLong(line -> Long.parseLong(line.replaceAll(".* ", ""))).sum();
    String expected = "1000 requests, " + failed + " failed, " + sent + " bytes sent";

    assertThat(failed).isPositive();
    assertThat(run(LogSummary::main, log)).isEqualTo(expected);
    assertThat(run(NewestFirst::main, log)).isEqualTo(expected);
  }

  @Test
  void walkReadsEveryListedFile() throws Throwable {
    List<byte[]> files = tree();
    long bytes = files.stream().mapToLong(content -> content.length).sum();
    long checksum = files.stream().mapToLong(Programs::crc).sum();

    assertThat(run(TreeChecksum::main, directory.resolve("tree")))
        .isEqualTo("120 files, " + bytes + " bytes, checksum " + checksum);
  }

  @Test
  void smallFilesAreAMixOfSizes() throws IOException {
    assertThat(tree().stream().map(content -> content.length))
        .anyMatch(size -> size < 512)
        .anyMatch(size -> size > 32_768);
  }

  @Test
  void verificationFindsTheOneChangedFile() throws Throwable {
    List<byte[]> files = tree();
    long bytes = files.stream().mapToLong(content -> content.length).sum();
    String first = Files.readAllLines(directory.resolve("files.txt")).get(0);
    Files.write(directory.resolve(first), new byte[files.get(0).length]);
    String expected = "119 of 120 files intact, " + bytes + " bytes";

    assertThat(run(VerifyFiles::main, directory.resolve("manifest.txt"))).isEqualTo(expected);
    assertThat(run(DisclosedVerifyFiles::main, directory.resolve("manifest.txt")))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "hints", "threads"})
  void textSearchCountsMatchingLines(String mode) throws Throwable {
    long lines =
        tree().stream()
            .flatMap(content -> new String(content, UTF_8).lines())
            .filter(line -> line.contains("kalo"))
            .count();

    assertThat(lines).isPositive();
    assertThat(run(TextSearch::main, mode, "kalo", directory.resolve("files.txt")))
        .isEqualTo(lines + " lines match in 120 files");
  }

  @Test
  void fileChecksumCoversTheWholeImage() throws Throwable {
    FlatFiles.diskImage(2).generator().writeTo(directory);
    Path image = directory.resolve("image.bin");

    assertThat(run(FileChecksum::main, image))
        .isEqualTo("2097152 bytes, checksum " + crc(Files.readAllBytes(image)));
  }

  private List<byte[]> tree() throws IOException {
    Trees.smallFiles(120).generator().writeTo(directory);
    List<byte[]> contents = new ArrayList<>();
    for (String name : Files.readAllLines(directory.resolve("files.txt"))) {
      contents.add(Files.readAllBytes(directory.resolve(name)));
    }
    return contents;
  }
}
