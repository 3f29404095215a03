package dev.tipjar.cluster.server;

import dev.tipjar.cluster.memory.Namespace;
import dev.tipjar.wire.Frame;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Message.Reason;
import dev.tipjar.wire.Outbox;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.Socket;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ssl.SSLSocket;

/**
 * One authenticated agent. Its requests are read in order, and replies go out as they are ready.
 */
final class Session {
  private static final Logger LOG = Logger.getLogger(Session.class.getName());

  /** An agent has at most 8 MiB of reads in flight. One that lets more pile up is dropped. */
  private static final long OUTBOX_BYTES = 16 << 20;

  /** An agent asks something of every node each few seconds, so a silent one has gone. */
  private static final int IDLE_MILLIS = 120_000;

  private static final int FAREWELL_MILLIS = 1_000;

  private final Socket plain;
  private final SSLSocket socket;
  private final Outbox outbox = new Outbox(OUTBOX_BYTES);
  private final Namespace own = Namespace.forConnection();

  Session(Socket plain, SSLSocket socket) {
    this.plain = plain;
    this.socket = socket;
  }

  /** Says why this agent is not served. */
  void turnAway(String reason) throws IOException {
    socket.getOutputStream().write(farewell(Reason.NO_ROOM, reason));
    linger();
  }

  /**
   * Serves until the agent goes.
   *
   * @throws ProtocolException after telling the agent, if it sent something that is no frame
   */
  void run(Requests requests) throws ProtocolException {
    Thread writer = new Thread(this::write, Thread.currentThread().getName() + "-replies");
    writer.start();
    try {
      plain.setSoTimeout(IDLE_MILLIS);
      DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      while (!plain.isClosed()) {
        Frame frame = Frame.read(in);
        requests.handle(frame.message(), own, () -> !plain.isClosed(), reply -> send(frame, reply));
      }
    } catch (ProtocolException e) {
      outbox.offer(farewell(Reason.BAD_REQUEST, String.valueOf(e.getMessage())), false);
      linger();
      throw e;
    } catch (IOException e) {
      LOG.log(Level.FINE, "an agent has gone", e);
    } finally {
      outbox.close();
      requests.ended(own);
    }
  }

  private void send(Frame request, Message reply) {
    if (!outbox.offer(new Frame(request.number(), reply).encode(), false) && !plain.isClosed()) {
      LOG.warning("dropped " + plain.getRemoteSocketAddress() + ": it does not read its replies");
      Server.closeQuietly(plain);
    }
  }

  private void write() {
    try {
      outbox.pump(socket.getOutputStream());
    } catch (IOException e) {
      Server.closeQuietly(plain);
    }
  }

  /** To close with input unread would reset the connection, and could lose the farewell. */
  private void linger() {
    try {
      plain.setSoTimeout(FAREWELL_MILLIS);
      plain.getInputStream().readNBytes(Frame.MAX_BYTES);
    } catch (IOException e) {
      LOG.log(Level.FINE, "an agent did not hang up", e);
    }
  }

  private static byte[] farewell(Reason reason, String detail) {
    return new Frame(0, new Message.Refused(reason, detail)).encode();
  }
}
