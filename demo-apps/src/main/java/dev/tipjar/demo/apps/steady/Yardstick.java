package dev.tipjar.demo.apps.steady;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;

/**
 * Work like a read, on which the agent has no hook: pages that this thread sends to itself over a
 * Unix socket. A pipe would not do, since the JDK reads it as a file. The speed of a virtual
 * machine can change by half within a second, and it changes this work nearly as it does reads.
 */
final class Yardstick implements Closeable {
  private static final int PAGES = 64;

  private final SocketChannel sender;
  private final SocketChannel receiver;
  private final ByteBuffer page = ByteBuffer.allocateDirect(4096);

  Yardstick() throws IOException {
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      UnixDomainSocketAddress address =
          (UnixDomainSocketAddress) server.bind(null).getLocalAddress();
      sender = SocketChannel.open(address);
      receiver = server.accept();
      Files.delete(address.getPath());
    }
  }

  /** Returns how long the work takes just now. */
  long nanos() throws IOException {
    long startNanos = System.nanoTime();
    for (int i = 0; i < PAGES; i++) {
      sender.write(page.clear());
      receiver.read(page.clear());
    }
    return System.nanoTime() - startNanos;
  }

  @Override
  public void close() throws IOException {
    sender.close();
    receiver.close();
  }
}
