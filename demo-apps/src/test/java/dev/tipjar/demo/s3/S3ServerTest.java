package dev.tipjar.demo.s3;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class S3ServerTest {
  @TempDir Path parent;
  private HttpServer server;

  @BeforeEach
  void serve() throws IOException {
    Path bucket = parent.resolve("bucket");
    Files.createDirectories(bucket.resolve("top/below"));
    Files.writeString(bucket.resolve("top/a & b"), "0123456789");
    Files.writeString(parent.resolve("neighbour"), "not in the bucket");
    server = S3Server.start(0, bucket);
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void listsOneLevelWithNamesEscaped() throws IOException {
    assertThat(ask("GET /bucket?delimiter=%2F&prefix=top%2F"))
        .contains("<Key>top/a &amp; b</Key>", "<Size>10</Size>", "<Prefix>top/below/</Prefix>");
    assertThat(ask("GET /bucket")).contains("<Prefix>top/</Prefix>").doesNotContain("<Key>");
  }

  @Test
  void aRangeEndsWithTheFile() throws IOException {
    String get = "GET /bucket/top/a%20&%20b";
    assertThat(ask(get, "Range: bytes=2-4")).contains(" 206 ", "bytes 2-4/10").endsWith("\n234");
    assertThat(ask(get, "Range: bytes=8-99")).contains("bytes 8-9/10").endsWith("\n89");
    assertThat(ask(get, "Range: bytes=10-")).contains(" 416 ");
  }

  @Test
  void showsNothingButTheBucketAndOnlyForReadingOnLoopback() throws IOException {
    assertThat(server.getAddress().getAddress().isLoopbackAddress()).isTrue();
    assertThat(ask("GET /bucket/../neighbour")).contains(" 404 ");
    assertThat(ask("GET /bucket?prefix=../")).doesNotContain("neighbour");
    assertThat(ask("DELETE /bucket/top/a%20&%20b")).contains(" 403 ");
  }

  private String ask(String request, String... headers) throws IOException {
    String text = (request + " HTTP/1.0\r\n" + String.join("\r\n", headers)).strip() + "\r\n\r\n";
    try (Socket socket =
        new Socket(server.getAddress().getAddress(), server.getAddress().getPort())) {
      socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
