package dev.tipjar.cluster.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message.Reason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportsTest {
  @TempDir private Path top;
  private Path file;
  private Exports exports;

  @BeforeEach
  void export() throws Exception {
    Path root = Files.createDirectories(top.resolve("data/sub")).getParent().toRealPath();
    file = Files.writeString(root.resolve("sub/file"), "inside");
    Path outside = Files.writeString(top.resolve("data-private"), "outside");
    Files.createSymbolicLink(root.resolve("link-in"), file);
    Files.createSymbolicLink(root.resolve("link-out"), outside);
    Files.createSymbolicLink(root.resolve("link-up"), top);
    Files.createSymbolicLink(root.resolve("loop"), root.resolve("loop"));
    assertThat(new ProcessBuilder("mkfifo", root + "/fifo").start().waitFor()).isZero();
    exports = new Exports(Map.of("data", root));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sub/file", "./sub//file", "link-in"})
  void aRegularFileInsideIsServed(String path) throws IOException, Refusal {
    try (ExportedFile opened = exports.open("data", path)) {
      ByteBuffer buffer = ExportedFile.allocate(1);
      opened.read(0, 6, buffer);
      assertThat(UTF_8.decode(buffer).toString()).isEqualTo("inside");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"link-out", "link-up/data-private", "loop", "fifo", "sub", ""})
  void anythingElseLooksLikeAMissingFile(String path) {
    assertThat(refusal("data", path).reply()).isEqualTo(refusal("data", "missing").reply());
  }

  @ParameterizedTest
  @ValueSource(strings = {"../data-private", "sub/../../data-private", "sub/../sub/file", "a\0b"})
  void aPathThatClimbsOrIsNoPathIsABadRequest(String path) {
    assertThat(refusal("data", path).reply().reason()).isEqualTo(Reason.BAD_REQUEST);
  }

  @Test
  void anAbsolutePathAndAnUnknownExportAreRefused() {
    assertThat(refusal("data", file.toString()).reply().reason()).isEqualTo(Reason.BAD_REQUEST);
    assertThat(refusal("other", "sub/file").reply().reason()).isEqualTo(Reason.NOT_HELD);
  }

  @Test
  void anEditThatKeepsSizeAndMtimeIsStillANewVersion() throws Exception {
    try (ExportedFile opened = exports.open("data", "sub/file")) {
      FileVersion before = opened.version();
      assertThat(opened.isStill(before)).isTrue();
      FileTime mtime = Files.getLastModifiedTime(file);
      Thread.sleep(20); // The kernel's clock for ctime moves in ticks.
      Files.setLastModifiedTime(Files.writeString(file, "INSIDE"), mtime);
      assertThat(opened.isStill(before)).isFalse();
    }
  }

  @Test
  void aFileThatWasReplacedIsNoLongerTheVersion() throws Exception {
    try (ExportedFile opened = exports.open("data", "sub/file")) {
      FileVersion before = opened.version();
      Files.move(top.resolve("data-private"), file, StandardCopyOption.REPLACE_EXISTING);
      assertThat(opened.isStill(before)).isFalse();
    }
  }

  private Refusal refusal(String export, String path) {
    return assertThrows(Refusal.class, () -> exports.open(export, path));
  }
}
