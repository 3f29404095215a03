package dev.tipjar.cluster.disk;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tipjar.cluster.grid.Directory;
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
import org.jspecify.annotations.Nullable;

/**
 * Reads this node's file on an agent's behalf, only if it is provably the agent's version:
 *
 * <ol>
 *   <li>both see the same {@link FileVersion}, so it is one stored file; or
 *   <li>the SHA-256 of this node's whole file equals that of the agent's. Equal size and mtime
 *       prove nothing, since a copy or an edit can keep both.
 * </ol>
 *
 * <p>A digest holds for the version that was hashed, which must have been unchanged for two seconds
 * before and must be the same after. Each read is likewise followed by a fresh look at the version.
 */
public final class Replicas {
  private static final Logger LOG = Logger.getLogger(Replicas.class.getName());
  private static final long SETTLED_MILLIS = 2_000;
  private static final int QUEUED_HASHES = 64;
  private static final int KNOWN_DIGESTS = 65_536;

  private final Exports exports;
  private final Directory directory;

  /** Of this node's files and of agents', since the directory takes a moment and can forget. */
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
  public void prove(FileVersion wanted, Digest content) throws Refusal {
    if (!content.equals(Digest.NONE)) {
      record(wanted.id(), content);
    }
    hashSoon(wanted);
  }

  /** Leaves a range of the wanted version in the buffer. */
  void read(FileVersion wanted, Digest id, long offset, int length, ByteBuffer buffer)
      throws Refusal {
    boolean held = false;
    try (ExportedFile file = exports.open(wanted.export(), wanted.path())) {
      FileVersion own = file.version();
      if (!own.equals(wanted) && own.inode() == wanted.inode() && own.size() > 0) {
        // Probably the same file under old attributes, which FUSE renews only after a read.
        file.read(0, 1, buffer);
        own = file.version();
      }
      if (!own.equals(wanted)) {
        requireSameContent(own, wanted, id);
      }
      file.read(offset, length, buffer);
      if (!file.isStill(own)) {
        throw new Refusal(Reason.UNPROVEN, "this node's file has just changed");
      }
      held = true;
    } catch (IOException e) {
      throw new Refusal(Reason.FAILED, "this node could not read its file: " + e.getMessage());
    } finally {
      directory.setOnDisk(id, held);
    }
  }

  private void requireSameContent(FileVersion own, FileVersion wanted, Digest id) throws Refusal {
    if (own.size() != wanted.size()) {
      throw new Refusal(Reason.NOT_HELD, "this node's file has another size");
    }
    Digest theirs = contentOf(id);
    Digest ours = contentOf(own.id());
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
      long changedMillis = Math.max(own.ctimeNanos(), own.mtimeNanos()) / 1_000_000;
      if (own.equals(wanted) || own.size() != wanted.size() || contentOf(own.id()) != null) {
        return;
      }
      if (System.currentTimeMillis() - changedMillis < SETTLED_MILLIS) {
        Thread.sleep(SETTLED_MILLIS);
      }
      MessageDigest hash = Digest.start();
      ByteBuffer buffer = ExportedFile.allocate(Span.MAX_PAGES);
      for (long offset = 0; offset < own.size(); offset += buffer.limit()) {
        file.read(
            offset, (int) Math.min(Span.MAX_PAGES * Pages.BYTES, own.size() - offset), buffer);
        hash.update(buffer);
      }
      if (file.isStill(own)) {
        record(own.id(), Digest.finish(hash));
      }
    } catch (IOException | Refusal e) {
      LOG.log(Level.FINE, "a replica could not be hashed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      hashing.remove(wanted);
    }
  }

  private void record(Digest id, Digest content) {
    contents.put(id, content);
    directory.setContent(id, content);
  }

  private @Nullable Digest contentOf(Digest id) {
    Digest known = contents.getIfPresent(id);
    return known != null ? known : directory.contentOf(id);
  }
}
