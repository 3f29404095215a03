package dev.tipjar.agent.cluster;

import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Hashes the local file, so that nodes can prove their replicas equal to it. That reads all of it,
 * so it is done only once seeking in the file has cost about as much. The digest is of whatever
 * bytes this kernel gives, so it holds for this use of the file alone. If the file changes
 * meanwhile, the digest goes under a version that is already gone.
 */
final class Proof {
  /** A disk reads about this much in the time of one seek. */
  private static final long BYTES_PER_SEEK = 1 << 20;

  private static final int FEWEST_SEEKS = 32;

  /** The time to read a byte at 100 MB/s. */
  private static final long NANOS_PER_BYTE = 10;

  private static final int READ_BYTES = 1 << 20;

  /** Other reads wait while this much is hashed, or every piece of it would cost two seeks. */
  private static final int TURN_BYTES = 64 << 20;

  private static final long LONGEST_TURN_MILLIS = 1500;

  /** Lets the reads that waited reach the disk before the next turn. */
  private static final long GAP_MILLIS = 20;

  private final Shared shared;
  private final FileVersion version;
  private final FileSource source;
  private final Holders holders;
  private final Set<Peer> hashing = new HashSet<>();
  private volatile @Nullable Latch turn;
  private Digest content = Digest.NONE;
  private boolean started;
  private long seeks;
  private long firstSeekNanos;
  private long nextOffset;

  Proof(Shared shared, FileVersion version, FileSource source, Holders holders) {
    this.shared = shared;
    this.version = version;
    this.source = source;
    this.holders = holders;
  }

  /** Called without the lock, before a read of local storage. */
  void awaitTurn() {
    Latch current = turn;
    if (current != null) {
      current.await(LONGEST_TURN_MILLIS);
    }
  }

  void recordRead(long offset, int length) {
    if (offset != nextOffset && seeks++ == 0) {
      firstSeekNanos = System.nanoTime();
    }
    nextOffset = offset + length;
  }

  /** Starts hashing if that has become worth while, and keeps the nodes informed. */
  void tend() {
    if (holders.unproven.isEmpty() || !shared.provesReplicas) {
      return;
    }
    if (!started
        && seeks >= Math.max(FEWEST_SEEKS, version.size() / BYTES_PER_SEEK)
        && (System.nanoTime() - firstSeekNanos) / NANOS_PER_BYTE >= version.size()) {
      started = true;
      shared.start("proof", this::hash);
    }
    for (Peer peer : holders.unproven) {
      if (started && (hashing.add(peer) || !content.equals(Digest.NONE))) {
        peer.send(new Message.Prove(version, content), reply -> {});
      }
    }
  }

  private void hash() {
    MessageDigest hash = Digest.start();
    long buffer = Memory.allocate(READ_BYTES);
    boolean whole = buffer != 0;
    try {
      for (long from = 0; whole && from < version.size(); from += TURN_BYTES) {
        whole = !shared.stopped && shared.provesReplicas && takeTurn(hash, buffer, from);
        Shared.pause(GAP_MILLIS);
      }
    } finally {
      Memory.free(buffer);
    }
    synchronized (shared) {
      if (whole) {
        content = Digest.finish(hash);
        tend();
      } else {
        started = false;
        seeks = 0;
      }
    }
  }

  private boolean takeTurn(MessageDigest hash, long buffer, long from) {
    byte[] bytes = new byte[64 << 10];
    long end = Math.min(version.size(), from + TURN_BYTES);
    Latch ended = new Latch();
    turn = ended;
    try {
      for (long offset = from; offset < end; offset += READ_BYTES) {
        int length = (int) Math.min(READ_BYTES, end - offset);
        if (source.read(offset, buffer, length) != length) {
          return false;
        }
        for (int done = 0; done < length; done += bytes.length) {
          int part = Math.min(bytes.length, length - done);
          Memory.copy(buffer + done, bytes, 0, part);
          hash.update(bytes, 0, part);
        }
      }
    } catch (IOException e) {
      return false;
    } finally {
      turn = null;
      ended.open();
    }
    synchronized (shared) {
      shared.counters.hashedBytes += end - from;
    }
    return true;
  }
}
