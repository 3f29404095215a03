package dev.tipjar.agent.cluster;

import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Frame;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Outbox;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.Proxy;
import java.net.Socket;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.net.ssl.SSLSocket;

/** One connection to one node. Replies are handed over with the shared lock held. */
final class Link {
  /** Nobody waits for a connection, so this can be generous. */
  static final int CONNECT_MILLIS = 10_000;

  private static final long OUTBOX_BYTES = 8 << 20;
  private static final int MAX_PENDING = 8192;
  private static final Message CLOSED = new Message.Refused(Message.Reason.FAILED, "disconnected");

  private record Pending(Consumer<Message> onReply, long sentNanos) {}

  private final Shared shared;

  /** The application's proxies are not meant for this. */
  private final Socket plain = new Socket(Proxy.NO_PROXY);

  private final Outbox outbox = new Outbox(OUTBOX_BYTES);
  private final Map<Integer, Pending> pending = new LinkedHashMap<>();
  private int lastNumber;

  Link(Shared shared) {
    this.shared = shared;
  }

  /** Connects, says so, and then delivers replies until the connection fails. */
  void run(Endpoint endpoint, ClusterKey key, Runnable onConnected) throws IOException {
    plain.connect(endpoint.resolve(), CONNECT_MILLIS);
    plain.setTcpNoDelay(true);
    plain.setSoTimeout(CONNECT_MILLIS);
    SSLSocket socket = key.secure(plain, true);
    plain.setSoTimeout(0);
    shared.start("writer", () -> write(socket));
    synchronized (shared) {
      onConnected.run();
    }
    DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    try {
      while (true) {
        deliver(Frame.read(in));
      }
    } catch (EOFException e) {
      throw new IOException("it closed the connection", e);
    }
  }

  /** Queues a request, which then gets exactly one reply. Returns false if there is no room. */
  boolean send(Message request, Consumer<Message> onReply) {
    lastNumber = lastNumber % Integer.MAX_VALUE + 1;
    boolean urgent = !(request instanceof Message.Put);
    if (pending.size() >= MAX_PENDING
        || !outbox.offer(new Frame(lastNumber, request).encode(), urgent)) {
      return false;
    }
    pending.put(lastNumber, new Pending(onReply, System.nanoTime()));
    return true;
  }

  /** Whether more pages can be sent without crowding out other requests. */
  boolean hasRoomForPages() {
    return outbox.bytes() < OUTBOX_BYTES / 2 && pending.size() < MAX_PENDING / 2;
  }

  /** How long the oldest request has gone unanswered. */
  long longestWaitMillis() {
    return pending.isEmpty()
        ? 0
        : (System.nanoTime() - pending.values().iterator().next().sentNanos) / 1_000_000;
  }

  /** Fails every request. It closes the socket beneath TLS, which never waits for the node. */
  void close() {
    outbox.close();
    closeSocket();
    List<Pending> unanswered = new ArrayList<>(pending.values());
    pending.clear();
    unanswered.forEach(request -> request.onReply.accept(CLOSED));
  }

  private void deliver(Frame frame) throws IOException {
    if (frame.number() == 0 && frame.message() instanceof Message.Refused refused) {
      throw new IOException(refused.detail());
    }
    synchronized (shared) {
      Pending request = pending.remove(frame.number());
      if (request != null) {
        request.onReply.accept(frame.message());
      }
    }
  }

  private void write(SSLSocket socket) {
    try {
      outbox.pump(socket.getOutputStream());
    } catch (IOException ignored) {
      // The reading thread meets the same failure, and may learn the node's reason for it.
    }
  }

  private void closeSocket() {
    try {
      plain.close();
    } catch (IOException ignored) {
      // The descriptor is released all the same.
    }
  }
}
