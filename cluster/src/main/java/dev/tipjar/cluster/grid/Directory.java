package dev.tipjar.cluster.grid;

import dev.tipjar.wire.Digest;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.infinispan.AdvancedCache;
import org.infinispan.context.Flag;
import org.infinispan.remoting.transport.Address;
import org.jspecify.annotations.Nullable;

/**
 * What every node knows: which node has which file on its disk or in its memory, and each node's
 * latest report. Reads are local. Writes are sent in the background and may be lost, which costs
 * time but never correctness.
 */
public final class Directory {
  private static final Logger LOG = Logger.getLogger(Directory.class.getName());
  private static final int QUEUED_WRITES = 16_384;
  private static final byte[] PRESENT = {1};

  private enum Fact {
    ON_DISK('d'),
    IN_MEMORY('m'),
    REPORT('r');

    final byte tag;

    Fact(char tag) {
      this.tag = (byte) tag;
    }
  }

  private final Grid grid;
  private final AdvancedCache<byte[], byte[]> local;
  private final Executor writer =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(QUEUED_WRITES),
          new ThreadPoolExecutor.DiscardOldestPolicy());

  /** Opens the directory of a grid. */
  public Directory(Grid grid) {
    this.grid = grid;
    local = grid.directory().withFlags(Flag.CACHE_MODE_LOCAL);
  }

  /** Says whether this node's disk holds a version. */
  public void setOnDisk(Digest id, boolean held) {
    byte[] key = key(Fact.ON_DISK, id, grid.self());
    if (local.containsKey(key) != held) {
      write(key, held ? PRESENT : null);
    }
  }

  /** Says whether this node's memory has pages of a version. */
  public void setInMemory(Digest id, boolean held) {
    write(key(Fact.IN_MEMORY, id, grid.self()), held ? PRESENT : null);
  }

  boolean isOnDisk(Digest id, Address node) {
    return local.containsKey(key(Fact.ON_DISK, id, node));
  }

  boolean isInMemory(Digest id, Address node) {
    return local.containsKey(key(Fact.IN_MEMORY, id, node));
  }

  void setReport(Report report) {
    write(key(Fact.REPORT, Digest.NONE, grid.self()), report.encode());
  }

  @Nullable Report reportOf(Address node) {
    byte[] value = local.get(key(Fact.REPORT, Digest.NONE, node));
    return value == null ? null : Report.decode(value);
  }

  private void write(byte[] key, byte @Nullable [] value) {
    writer.execute(
        () -> {
          try {
            if (value == null) {
              grid.directory().remove(key);
            } else {
              grid.directory().put(key, value);
            }
          } catch (RuntimeException e) {
            LOG.log(Level.FINE, "a write to the directory was lost", e);
          }
        });
  }

  private static byte[] key(Fact fact, Digest id, @Nullable Address node) {
    ByteBuffer key = id.writeTo(ByteBuffer.allocate(Digest.BYTES + 1 + 2 * Long.BYTES));
    key.put(fact.tag);
    if (node != null) {
      key.putLong(node.getMostSignificantBits()).putLong(node.getLeastSignificantBits());
    }
    return key.array();
  }
}
