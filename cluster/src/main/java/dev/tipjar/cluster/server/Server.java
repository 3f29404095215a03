package dev.tipjar.cluster.server;

import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import java.io.Closeable;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ssl.SSLSocket;

/**
 * Accepts agents. Connections that have not yet shown the key have a limit and a deadline of their
 * own, so they cannot take the places of those that have.
 */
public final class Server {
  private static final Logger LOG = Logger.getLogger(Server.class.getName());
  private static final int MAX_HANDSHAKES = 64;
  private static final long HANDSHAKE_SECONDS = 10;
  private static final long WARNING_GAP_NANOS = 1_000_000_000;
  private static final long ACCEPT_RETRY_MILLIS = 100;

  private final ServerSocket listener = new ServerSocket();
  private final ClusterKey key;
  private final int maxConnections;
  private final Semaphore connections;
  private final Semaphore handshakes = new Semaphore(MAX_HANDSHAKES);
  private final ScheduledExecutorService deadlines = Executors.newSingleThreadScheduledExecutor();
  private long warnedNanos = System.nanoTime() - WARNING_GAP_NANOS;

  /** Binds the address. */
  public Server(Endpoint address, ClusterKey key, int maxConnections) throws IOException {
    this.key = key;
    this.maxConnections = maxConnections;
    connections = new Semaphore(maxConnections);
    try {
      listener.setReuseAddress(true);
      listener.bind(address.resolve(), MAX_HANDSHAKES);
    } catch (IOException e) {
      throw new IOException("cannot listen on " + address + ": " + e.getMessage(), e);
    }
  }

  /** Gives each connection a thread, until it is closed. */
  public void serve(Requests requests) throws InterruptedException {
    while (!listener.isClosed()) {
      try {
        Socket socket = listener.accept();
        if (handshakes.tryAcquire()) {
          new Thread(() -> converse(socket, requests), "agent-" + socket.getPort()).start();
        } else {
          warn(socket, MAX_HANDSHAKES + " handshakes are under way");
          closeQuietly(socket);
        }
      } catch (IOException e) {
        LOG.log(Level.FINE, "a connection could not be accepted", e);
        Thread.sleep(ACCEPT_RETRY_MILLIS);
      }
    }
  }

  /** Stops accepting. */
  public void close() {
    closeQuietly(listener);
  }

  static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      LOG.log(Level.FINE, "a socket did not close cleanly", e);
    }
  }

  private void converse(Socket socket, Requests requests) {
    try (socket) {
      Session session = new Session(socket, handshake(socket));
      if (!connections.tryAcquire()) {
        String reason = "this node serves at most " + maxConnections + " connections";
        warn(socket, reason);
        session.turnAway(reason);
        return;
      }
      try {
        session.run(requests);
      } finally {
        connections.release();
      }
    } catch (IOException e) {
      warn(socket, String.valueOf(e.getMessage()));
    }
  }

  private SSLSocket handshake(Socket socket) throws IOException {
    Future<?> deadline =
        deadlines.schedule(() -> closeQuietly(socket), HANDSHAKE_SECONDS, TimeUnit.SECONDS);
    try {
      socket.setTcpNoDelay(true);
      return key.secure(socket, false);
    } finally {
      deadline.cancel(false);
      handshakes.release();
    }
  }

  /** At most one line a second, so that strangers cannot fill the log. */
  private synchronized void warn(Socket socket, String reason) {
    if (System.nanoTime() - warnedNanos >= WARNING_GAP_NANOS) {
      warnedNanos = System.nanoTime();
      LOG.warning("refused " + socket.getRemoteSocketAddress() + ": " + reason);
    }
  }
}
