package dev.tipjar.agent.cluster;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.intercept.Supervisor;
import dev.tipjar.agent.options.Export;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.options.Values;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.Tier;
import dev.tipjar.cache.threads.Runner;
import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message;
import java.io.File;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The client: gives exported files their tier, and keeps up with the cluster in the background. */
public final class Cluster implements Tier.Finder {
  private static final long TICK_MILLIS = 100;
  private static final int TICKS_PER_SURVEY = 5;

  /** Every node is asked something this often, which shows both ends that the other lives. */
  private static final int TICKS_PER_GREETING = 100;

  private final Shared shared;
  private final List<Export> exports;
  private final File keyFile;
  private List<ClusterFile> inUse = new ArrayList<>();
  private boolean askingForView;

  /** The latest that a file was given. It starts at random, and stays odd. */
  private long salt;

  /** Adds itself to a cache that has no files yet. It connects only at {@link #start}. */
  public Cluster(Options options, BlockCache cache, Supervisor supervisor, Runner runner) {
    shared =
        new Shared(
            cache.addDevice("cluster", null),
            cache.stats().capacityBytes(),
            supervisor,
            runner::wake);
    exports = Export.withRealPaths(Export.parse(options.get(Option.CLUSTER_EXPORT)));
    keyFile = Values.file(options.get(Option.CLUSTER_KEY));
    for (String seed : options.get(Option.CLUSTER).split(";", -1)) {
      shared.members.addSeed(new Peer(shared, Endpoint.parse(seed)));
    }
    apply(options);
    cache.setTiers(this);
  }

  /** Applies the options that can change while reads are running. */
  public void apply(Options options) {
    shared.depth = options.count(Option.CLUSTER_DEPTH);
    shared.timeoutMillis = options.count(Option.CLUSTER_TIMEOUT);
    shared.provesReplicas = options.isOn(Option.CLUSTER_REPLICAS);
  }

  /** Starts to connect. */
  public void start() {
    try {
      // The JVM's exit would otherwise wait 300 ms for the threads that are reading sockets.
      Runtime.getRuntime().addShutdownHook(AgentThread.create("cluster-exit", this::stop));
    } catch (IllegalStateException exiting) {
      return;
    }
    shared.start("keeper", this::keep);
  }

  /** Disconnects for good. */
  public void stop() {
    synchronized (shared) {
      shared.stopped = true;
      shared.members.all().forEach(Peer::hangUp);
    }
  }

  @Override
  public @Nullable Tier tierOf(FileSource source) {
    if (!(source instanceof FileState state)) {
      return null;
    }
    for (Export export : exports) {
      String path = export.relativize(state.path());
      if (path != null) {
        Stat stat = state.stat();
        return new ClusterFile(
            shared,
            () ->
                new FileVersion(
                    export.name(),
                    path,
                    stat.size(),
                    stat.key().inode(),
                    stat.mtimeNanos(),
                    stat.ctimeNanos(),
                    salt += 2),
            source,
            file -> inUse.add(file));
      }
    }
    return null;
  }

  /** The totals so far. */
  public Map<String, Object> counters() {
    Map<String, Object> all = new LinkedHashMap<>();
    synchronized (shared) {
      shared.counters.addTo(all);
    }
    return all;
  }

  /** The state and the counters of each node. */
  public List<Map<String, Object>> nodes() {
    synchronized (shared) {
      return shared.members.all().stream().map(Peer::describe).toList();
    }
  }

  private void keep() {
    ClusterKey key;
    try {
      key = ClusterKey.read(keyFile);
    } catch (IOException e) {
      Log.warn("the cluster is not used: cluster-key: " + e.getMessage());
      return;
    }
    long drawn = new SecureRandom().nextLong() | 1;
    synchronized (shared) {
      salt = drawn;
    }
    for (long tick = 0; !shared.stopped; tick++) {
      synchronized (shared) {
        tend(key, tick);
      }
      Shared.pause(TICK_MILLIS);
    }
  }

  private void tend(ClusterKey key, long tick) {
    shared.spill.flush();
    connect(key);
    if (tick % TICKS_PER_SURVEY == 0) {
      survey(key);
    }
    if (tick % TICKS_PER_GREETING == TICKS_PER_GREETING - 1) {
      shared.members.all().forEach(peer -> peer.send(new Message.AskView(), reply -> {}));
    }
  }

  private void connect(ClusterKey key) {
    for (Peer peer : shared.members.all()) {
      if (!shared.stopped) {
        peer.tend(key, () -> survey(key));
      }
    }
  }

  private void survey(ClusterKey key) {
    Peer informant = shared.members.informant();
    if (informant != null && !askingForView) {
      askingForView = informant.send(new Message.AskView(), reply -> viewed(reply, key));
    }
    List<ClusterFile> used = inUse;
    inUse = new ArrayList<>();
    used.forEach(ClusterFile::tend);
  }

  private void viewed(Message reply, ClusterKey key) {
    askingForView = false;
    if (reply instanceof Message.View view) {
      shared.members.apply(view, endpoint -> new Peer(shared, endpoint));
      connect(key);
      shared.changed();
    }
  }
}
