package dev.tipjar.it.cluster;

import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Frame;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** A cluster of one, with a fault that a real node cannot be made to have on demand. */
final class FaultyNode implements AutoCloseable {
  /** What is wrong with it. */
  enum Fault {
    DAMAGED_MEMORY,
    STUCK_DISK,
    /** It has pages of every version, and its own file is none of them any more. */
    OUTDATED_PAGES
  }

  private final ServerSocket server = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
  final Endpoint endpoint = new Endpoint("127.0.0.1", server.getLocalPort());
  private final Fault fault;

  FaultyNode(Fault fault, Path keyFile) throws IOException {
    this.fault = fault;
    ClusterKey key = ClusterKey.read(keyFile.toFile());
    new Thread(() -> serve(key)).start();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void serve(ClusterKey key) {
    while (!server.isClosed()) {
      try (Socket plain = server.accept()) {
        Socket socket = key.secure(plain, false);
        DataInputStream in = new DataInputStream(socket.getInputStream());
        while (true) {
          Frame frame = Frame.read(in);
          if (fault != Fault.STUCK_DISK || !(frame.message() instanceof Message.Stage)) {
            socket.getOutputStream().write(new Frame(frame.number(), reply(frame)).encode());
          }
        }
      } catch (IOException ignored) {
        // The agent has hung up, and may come back.
      }
    }
  }

  private Message reply(Frame frame) {
    boolean outdated = fault == Fault.OUTDATED_PAGES;
    if (frame.message() instanceof Message.AskView) {
      return new Message.View(
          List.of(new Message.Member(endpoint, 16, 10_000)), Collections.nCopies(Span.SEGMENTS, 0));
    } else if (frame.message() instanceof Message.Lookup) {
      return new Message.Listing(List.of(), outdated ? List.of(endpoint) : List.of());
    } else if (frame.message() instanceof Message.AskInventory) {
      return new Message.Inventory(List.of(new Span(0, 0, Span.MAX_PAGES)), 1, false);
    } else if (frame.message() instanceof Message.Stage) {
      return outdated
          ? new Message.Refused(Message.Reason.NOT_HELD, "changed")
          : new Message.Staged(0, false);
    } else if (frame.message() instanceof Message.Get get && outdated) {
      return new Message.Content(Client.zeros(get.id(), get.span()));
    } else if (frame.message() instanceof Message.Get get) {
      return new Message.Content(
          Collections.nCopies(get.span().pages(), Pages.allocate(Pages.BYTES)));
    }
    return new Message.Refused(Message.Reason.NO_ROOM, "full");
  }
}
