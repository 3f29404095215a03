package dev.tipjar.it.cluster;

import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Frame;
import dev.tipjar.wire.Message;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;

/** Speaks the protocol to a node, one request at a time. */
final class Client implements AutoCloseable {
  private final Socket socket;

  Client(Endpoint node, Path key) throws IOException {
    Socket plain = new Socket(node.host(), node.port());
    plain.setSoTimeout(60_000);
    plain.setTcpNoDelay(true);
    socket = ClusterKey.read(key.toFile()).secure(plain, true);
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
