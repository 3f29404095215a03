package dev.tipjar.agent.cluster;

import dev.tipjar.agent.cluster.PageMap.State;
import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.Tier;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The cluster as the tier of one version of one file. Its pages are named by that version, so
 * nothing needs invalidating: after a change, nobody asks for the old ones.
 */
final class ClusterFile implements Tier {
  /** Beyond this a hint is no better than a page that has lain unused as long. */
  private static final long FURTHEST_MILLIS = 3_600_000;

  private final Shared shared;
  private final Supplier<FileVersion> identity;
  private final FileSource source;
  private final Consumer<ClusterFile> onUse;
  private @Nullable Known known;
  private boolean inUse;

  /** What is worked out at the first use, once the JDK's security classes have been loaded. */
  private record Known(Names names, Holders holders, Proof proof) {}

  /**
   * Creates a tier that calls {@code onUse} when it is used, at most once for each {@link #tend}.
   */
  ClusterFile(
      Shared shared,
      Supplier<FileVersion> identity,
      FileSource source,
      Consumer<ClusterFile> onUse) {
    this.shared = shared;
    this.identity = identity;
    this.source = source;
    this.onUse = onUse;
  }

  /** Brings what is known of a file that was used lately up to date. */
  void tend() {
    inUse = false;
    if (known != null) {
      known.holders.survey();
      known.proof.tend();
    }
  }

  @Override
  public Device device() {
    return shared.network;
  }

  @Override
  public Place placeOf(long offset) {
    synchronized (shared) {
      Known file = use();
      return file == null
          ? Place.STORAGE
          : shared.pages.stateOf(file.names, offset / Pages.BYTES).place;
    }
  }

  @Override
  public long reachBytes() {
    synchronized (shared) {
      Known file = use();
      return file == null ? 0 : file.holders.reachBytes();
    }
  }

  /** Storage gets as long a queue as a node, and a longer one while it answers much sooner. */
  @Override
  public boolean leavesToStorage(int pendingReads, double diskNanos) {
    synchronized (shared) {
      return pendingReads < shared.depth || 2 * diskNanos < shared.stageNanos;
    }
  }

  @Override
  public int stage(long offset, int length, long nanosUntilUse) {
    synchronized (shared) {
      Known file = use();
      if (file == null || !file.holders.isSurveyed()) {
        return 0;
      }
      long page = offset / Pages.BYTES;
      int segment =
          shared.members.place(file.names.shared(), page, p -> p.hasRoomToStage() && mayRead(p));
      Peer reader = shared.members.ownerOf(segment);
      if (reader == null) {
        return 0;
      }
      int bytes = Math.min(length, Span.MAX_PAGES * Pages.BYTES);
      Span span = new Span(segment, page, (int) Pages.count(bytes));
      Message.Stage request =
          new Message.Stage(file.names.version(), span, dueMillis(nanosUntilUse));
      long sent = System.nanoTime();
      if (!reader.send(request, reply -> staged(file, reader, span, bytes, sent, reply))) {
        return 0;
      }
      reader.staging++;
      shared.pages.move(file.names, span, State.ABSENT, State.COMING);
      return bytes;
    }
  }

  @Override
  public void evicted(long offset, long address, int length, long nanosUntilUse) {
    synchronized (shared) {
      Known file = use();
      if (file != null) {
        shared.counters.evictedBytes += length;
        shared.spill.add(file.names, offset, address, length, dueMillis(nanosUntilUse));
      }
    }
  }

  @Override
  public boolean read(long offset, long address, int length) {
    Known file;
    synchronized (shared) {
      file = use();
    }
    if (file != null && new GlobalRead(shared, file.names, offset, length).into(address)) {
      source.readElsewhere(offset);
      return true;
    }
    synchronized (shared) {
      shared.counters.fallbacks++;
    }
    return false;
  }

  @Override
  public int readStorage(long offset, long address, int length) throws IOException {
    shared.awaitFirstView();
    Known file;
    synchronized (shared) {
      file = use();
    }
    if (file != null) {
      file.proof.awaitTurn();
    }
    int count = source.read(offset, address, length);
    synchronized (shared) {
      shared.counters.storageBytes += Math.max(0, count);
      if (file != null && count == length) {
        file.proof.recordRead(offset, length);
        probe(file, offset, length);
      }
    }
    return count;
  }

  /** Has a node on trial repeat a read, to see how long it takes. */
  private void probe(Known file, long offset, int length) {
    long page = offset / Pages.BYTES;
    int segment = shared.members.place(file.names.shared(), page, Peer::wantsProbe);
    Peer peer = shared.members.ownerOf(segment);
    if (peer != null) {
      Span span = new Span(segment, page, (int) Math.min(Span.MAX_PAGES, Pages.count(length)));
      peer.probe(new Message.Stage(file.names.version(), span, Message.COPY));
    }
  }

  private void staged(Known file, Peer reader, Span span, int bytes, long sent, Message reply) {
    reader.staging--;
    State state = State.ABSENT;
    if (reply instanceof Message.Staged staged) {
      state = staged.shared() ? State.SHARED : State.OWN;
      reader.diskBytes += staged.diskBytes();
      file.holders.unproven.remove(reader);
      file.holders.confirmed |= staged.shared();
      shared.counters.stagedBytes += bytes;
      shared.counters.nodeDiskBytes += staged.diskBytes();
      shared.stageNanos += (System.nanoTime() - sent - shared.stageNanos) / 16;
    } else {
      shared.counters.refusals++;
      file.holders.refused(
          reader, reply instanceof Message.Refused no ? no.reason() : Message.Reason.FAILED);
    }
    shared.pages.move(file.names, span, State.COMING, state);
    shared.changed();
  }

  private boolean mayRead(Peer peer) {
    return known != null && known.holders.mayRead(peer);
  }

  /** Null until a node has been heard from, so a cluster that is down costs nothing. */
  private @Nullable Known use() {
    if (known == null && shared.members.hasView()) {
      Names names = new Names(identity.get());
      Holders holders = new Holders(shared, names);
      known = new Known(names, holders, new Proof(shared, names.version(), source, holders));
      holders.survey();
    }
    if (!inUse && known != null) {
      inUse = true;
      onUse.accept(this);
    }
    return known;
  }

  private static int dueMillis(long nanosUntilUse) {
    return nanosUntilUse == UNHINTED
        ? Message.UNHINTED
        : (int) Math.min(FURTHEST_MILLIS, nanosUntilUse / 1_000_000);
  }
}
