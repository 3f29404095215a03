package dev.tipjar.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.tipjar.fuzz.Damage;
import dev.tipjar.fuzz.Fuzz;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterKeyTest {
  private static final Path SAMPLE = Path.of("src/test/resources/sample-v1.key");

  @Test
  void aKeyOfVersionOneStillAuthenticatesBothEnds() throws Exception {
    ClusterKey key = ClusterKey.read(SAMPLE.toFile());
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
        Socket accepted = server.accept()) {
      FutureTask<SSLSocket> serving = new FutureTask<>(() -> key.secure(accepted, false));
      new Thread(serving).start();
      assertThat(key.secure(client, true).getSession().getProtocol()).isEqualTo("TLSv1.3");
      assertThat(serving.get().getSession().getPeerPrincipal().getName()).isEqualTo("CN=tipjar");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aKeySurvivesAnEditor(String charset, @TempDir Path directory) throws IOException {
    String saved = "\uFEFF\r\n" + Files.readString(SAMPLE).replace("\n", " \r\n");
    Path file = Files.write(directory.resolve("key"), saved.getBytes(charset));

    assertThat(ClusterKey.read(file.toFile()).context().getProtocol()).isEqualTo("TLSv1.3");
  }

  @Test
  void aFileThatIsNoKeyIsNamed(@TempDir Path directory) throws IOException {
    Path other = Files.writeString(directory.resolve("other"), "hello\n");
    Path cut = directory.resolve("cut");
    Files.writeString(cut, Files.readString(SAMPLE).substring(0, 200));
    assertThatIOException()
        .isThrownBy(() -> ClusterKey.read(other.toFile()))
        .withMessageContaining(other + " is not a key");
    assertThatIOException()
        .isThrownBy(() -> ClusterKey.read(cut.toFile()))
        .withMessageContaining(cut + " cannot be used");
  }

  @Test
  void aDamagedKeyIsReadOrNamed(@TempDir Path directory) throws IOException {
    List<String> lines = Files.readAllLines(SAMPLE);
    Path file = directory.resolve("key");
    Fuzz.rounds(
        600,
        random -> {
          byte[][] parts = {
            Base64.getDecoder().decode(lines.get(1)), Base64.getDecoder().decode(lines.get(2))
          };
          int target = random.nextInt(3);
          if (target < parts.length) {
            parts[target] = Damage.bytes(parts[target], random);
          }
          String text = ClusterKey.format(parts[0], parts[1]);
          Files.deleteIfExists(file);
          Files.write(
              file, target < parts.length ? text.getBytes(UTF_8) : Damage.file(text, random));
          try {
            return ClusterKey.read(file.toFile()).context() != null;
          } catch (IOException e) {
            assertThat(e).hasMessageContaining(file.toString());
            return false;
          }
        });
  }
}
