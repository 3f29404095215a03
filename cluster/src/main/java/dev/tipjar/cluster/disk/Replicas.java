package dev.tipjar.cluster.disk;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tipjar.cluster.grid.Directory;
import dev.tipjar.cluster.memory.Namespace;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message.Reason;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Reads this node's file on an agent's behalf, only if it is provably the agent's version:
 *
 * <ol>
 *   <li>both see the same {@link FileVersion}, so it is one stored file; or
 *   <li>the SHA-256 of this node's whole file equals that of the agent's. Equal size and mtime
 *       prove nothing, since a copy or an edit can keep both.
 * </ol>
 *
 * <p>An agent may have hashed old pages of its kernel, so its digest holds for its own connection
 * alone, and so does what is read on the strength of it. A node's file must have been unchanged for
 * two seconds before it is read or hashed, and must be the same after.
 */
public final class Replicas {
  private static final Logger LOG = Logger.getLogger(Replicas.class.getName());
  private static final int QUEUED_HASHES = 64;
  private static final int KNOWN_DIGESTS = 65_536;

  private final Exports exports;
  private final Directory directory;

  private final Settling settling = new Settling(System::currentTimeMillis);

  /** Of this node's files by their ids, and of agents' by their names in a namespace. */
  private final Cache<Digest, Digest> contents =
      Caffeine.newBuilder().maximumSize(KNOWN_DIGESTS).executor(Runnable::run).build();

  private final Set<FileVersion> hashing = ConcurrentHashMap.newKeySet();
  private final Executor hasher =
      new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(QUEUED_HASHES));

  /** Creates the replicas under some exports. */
  public Replicas(Exports exports, Directory directory) {
    this.exports = exports;
    this.directory = directory;
  }

  /** Records an agent's digest, if it has one yet, and starts to hash this node's replica. */
  public void prove(FileVersion wanted, Namespace asker, Digest content) throws Refusal {
    if (!content.equals(Digest.NONE)) {
      contents.put(asker.nameOf(wanted.id()), content);
    }
    hashSoon(wanted);
  }

  /** Opens this node's file, if it is the wanted version now. */
  Replica open(FileVersion wanted, Namespace asker, ByteBuffer scratch)
      throws IOException, Refusal {
    ExportedFile file = null;
    Replica replica = null;
    try {
      file = exports.open(wanted.export(), wanted.path());
      replica = check(file, wanted, asker, scratch);
      return replica;
    } finally {
      directory.setOnDisk(
          Namespace.SHARED.nameOf(wanted.sharedId()), replica != null && replica.shared());
      if (file != null && replica == null) {
        file.close();
      }
    }
  }

  private Replica check(ExportedFile file, FileVersion wanted, Namespace asker, ByteBuffer scratch)
      throws IOException, Refusal {
    FileVersion own = file.version();
    if (!own.isSameStoredFile(wanted) && own.inode() == wanted.inode() && own.size() > 0) {
      // Probably the same file under old attributes, which FUSE renews only after a read.
      file.read(0, 1, scratch);
      own = file.version();
    }
    if (!own.isSameStoredFile(wanted)) {
      requireSameContent(own, wanted, asker);
      return new Replica(file, own, false);
    }
    if (!settling.isOver(own)) {
      throw new Refusal(Reason.FAILED, "this node's file changed under two seconds ago");
    }
    // An agent that sends no salt knows no shared names.
    return new Replica(file, own, wanted.salt() != 0 && file.hasFreshAttributes());
  }

  private void requireSameContent(FileVersion own, FileVersion wanted, Namespace asker)
      throws Refusal {
    if (own.size() != wanted.size()) {
      throw new Refusal(Reason.NOT_HELD, "this node's file has another size");
    }
    Digest theirs = contents.getIfPresent(asker.nameOf(wanted.id()));
    Digest ours = contents.getIfPresent(own.id());
    if (theirs != null && ours == null) {
      hashSoon(wanted);
    }
    if (theirs == null || ours == null) {
      throw new Refusal(Reason.UNPROVEN, "the two files have not both been hashed");
    } else if (!theirs.equals(ours)) {
      throw new Refusal(Reason.NOT_HELD, "this node's file has other content");
    }
  }

  private void hashSoon(FileVersion wanted) throws Refusal {
    try {
      if (hashing.add(wanted)) {
        hasher.execute(() -> hash(wanted));
      }
    } catch (RejectedExecutionException e) {
      hashing.remove(wanted);
      throw new Refusal(Reason.NO_ROOM, QUEUED_HASHES + " files are waiting to be hashed");
    }
  }

  private void hash(FileVersion wanted) {
    try (ExportedFile file = exports.open(wanted.export(), wanted.path())) {
      FileVersion own = file.version();
      if (own.isSameStoredFile(wanted)
          || own.size() != wanted.size()
          || contents.getIfPresent(own.id()) != null) {
        return;
      }
      if (!settling.isOver(own)) {
        Thread.sleep(Settling.MILLIS);
      }
      MessageDigest hash = Digest.start();
      ByteBuffer buffer = ExportedFile.allocate(Span.MAX_PAGES);
      for (long offset = 0; offset < own.size(); offset += buffer.limit()) {
        file.read(
            offset, (int) Math.min(Span.MAX_PAGES * Pages.BYTES, own.size() - offset), buffer);
        hash.update(buffer);
      }
      if (file.isStill(own)) {
        contents.put(own.id(), Digest.finish(hash));
      }
    } catch (IOException | Refusal e) {
      LOG.log(Level.FINE, "a replica could not be hashed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      hashing.remove(wanted);
    }
  }
}
