package dev.tipjar.it.cluster;

import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Frame;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** Speaks the protocol to a node, one request at a time. */
final class Client implements AutoCloseable {
  private final Socket socket;

  Client(Endpoint node, Path key) throws IOException {
    Socket plain = new Socket(node.host(), node.port());
    plain.setSoTimeout(60_000);
    plain.setTcpNoDelay(true);
    socket = ClusterKey.read(key.toFile()).secure(plain, true);
  }

  /** Sealed pages that hold nothing but zeros. */
  static List<byte[]> zeros(Digest id, Span span) {
    return LongStream.range(span.firstPage(), span.endPage())
        .mapToObj(page -> Pages.seal(id, page, Pages.allocate(Pages.BYTES)))
        .toList();
  }

  /** How an agent with this salt describes a file at the top of an export. */
  static FileVersion versionOf(String export, Path file, long salt) throws IOException {
    Map<String, Object> stat = Files.readAttributes(file, "unix:size,ino,lastModifiedTime,ctime");
    return new FileVersion(
        export,
        file.getFileName().toString(),
        (Long) stat.get("size"),
        (Long) stat.get("ino"),
        ((FileTime) stat.get("lastModifiedTime")).to(TimeUnit.NANOSECONDS),
        ((FileTime) stat.get("ctime")).to(TimeUnit.NANOSECONDS),
        salt);
  }

  Message ask(Message request) throws IOException {
    return send(new Frame(1, request).encode());
  }

  Message send(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
    return Frame.read(new DataInputStream(socket.getInputStream())).message();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
