package dev.tipjar.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
