package dev.tipjar.wire;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The frames that wait for one connection. Any thread may add to it without blocking, and one
 * thread writes them, so a peer that has stopped reading holds up nobody else.
 */
public final class Outbox {
  private static final int TLS_RECORD_BYTES = 16 << 10;

  private final long limitBytes;
  private final ArrayDeque<byte[]> urgent = new ArrayDeque<>();
  private final ArrayDeque<byte[]> inOrder = new ArrayDeque<>();
  private long bytes;
  private boolean closed;

  /** Creates one that holds at most so much. */
  public Outbox(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  /** Adds a frame, ahead of all that are not urgent. Returns false if it is full or closed. */
  public synchronized boolean offer(byte[] frame, boolean isUrgent) {
    if (closed || bytes + frame.length > limitBytes) {
      return false;
    }
    (isUrgent ? urgent : inOrder).add(frame);
    bytes += frame.length;
    notifyAll();
    return true;
  }

  /** How much is waiting. */
  public synchronized long bytes() {
    return bytes;
  }

  /** Takes no more. What it holds is still written. */
  public synchronized void close() {
    closed = true;
    notifyAll();
  }

  /** Writes frames until it is closed and empty. */
  public void pump(OutputStream socket) throws IOException {
    OutputStream out = new BufferedOutputStream(socket, TLS_RECORD_BYTES);
    for (byte[] frame = take(); frame != null; frame = take()) {
      out.write(frame);
      if (bytes() == 0) {
        out.flush();
      }
    }
  }

  private synchronized byte @Nullable [] take() {
    while (bytes == 0 && !closed) {
      try {
        wait();
      } catch (InterruptedException ignored) {
        // Only closing ends it: an application may interrupt every thread that it can find.
      }
    }
    byte[] frame = urgent.isEmpty() ? inOrder.poll() : urgent.poll();
    bytes -= frame == null ? 0 : frame.length;
    return frame;
  }
}
