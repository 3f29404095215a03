package dev.tipjar.cluster.grid;

import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Span;
import java.io.IOException;
import java.util.List;
import org.infinispan.AdvancedCache;
import org.infinispan.commons.dataconversion.MediaType;
import org.infinispan.configuration.cache.CacheMode;
import org.infinispan.configuration.cache.ConfigurationBuilder;
import org.infinispan.configuration.cache.StorageType;
import org.infinispan.configuration.global.GlobalConfigurationBuilder;
import org.infinispan.configuration.global.ShutdownHookBehavior;
import org.infinispan.context.Flag;
import org.infinispan.distribution.LocalizedCacheTopology;
import org.infinispan.manager.DefaultCacheManager;
import org.infinispan.remoting.transport.Address;
import org.infinispan.remoting.transport.jgroups.JGroupsTransport;

/**
 * This node's membership of the Infinispan cluster, and its two caches of plain bytes: the pages,
 * each kept off the heap on one node, and the directory, which every node has in full.
 */
public final class Grid {
  private static final long REMOTE_TIMEOUT_MILLIS = 2_000;
  private static final int DIRECTORY_ENTRIES = 200_000;
  private static final String NAME = "tipjar";

  private final DefaultCacheManager manager;
  private final AdvancedCache<byte[], byte[]> pages;
  private final AdvancedCache<byte[], byte[]> directory;

  /** Joins the seeds, or starts a cluster that merges with theirs once they answer. */
  public Grid(Endpoint self, List<Endpoint> seeds, ClusterKey key, long memoryBytes)
      throws IOException {
    GlobalConfigurationBuilder global = new GlobalConfigurationBuilder();
    global
        .transport()
        .defaultTransport()
        .addProperty(JGroupsTransport.CHANNEL_CONFIGURATOR, new Stack(self, seeds, key))
        .clusterName(NAME)
        .nodeName(self.toString());
    global.shutdown().hookBehavior(ShutdownHookBehavior.DONT_REGISTER);
    global.metrics().gauges(false);
    try {
      manager = new DefaultCacheManager(global.build());
      ConfigurationBuilder distributed = bytes(CacheMode.DIST_SYNC);
      distributed.clustering().hash().numOwners(1).numSegments(Span.SEGMENTS);
      distributed.clustering().hash().keyPartitioner(new SegmentPartitioner());
      distributed.clustering().stateTransfer().awaitInitialTransfer(false);
      distributed.memory().storage(StorageType.OFF_HEAP).maxSize(memoryBytes);
      ConfigurationBuilder replicated = bytes(CacheMode.REPL_ASYNC);
      replicated.clustering().hash().numSegments(16);
      replicated.memory().maxCount(DIRECTORY_ENTRIES);
      directory = start("directory", replicated);
      pages = start("pages", distributed);
    } catch (RuntimeException e) {
      throw new IOException(
          "cannot join the cluster from " + Stack.peerAddress(self) + ": " + rootOf(e), e);
    }
  }

  /** The pages, by keys that start with their segment. */
  public AdvancedCache<byte[], byte[]> pages() {
    return pages;
  }

  /** Who owns which segment now. */
  public LocalizedCacheTopology topology() {
    return pages.getDistributionManager().getCacheTopology();
  }

  /** Leaves the cluster. */
  public void leave() {
    manager.stop();
  }

  AdvancedCache<byte[], byte[]> directory() {
    return directory;
  }

  Address self() {
    return manager.getAddress();
  }

  List<Address> members() {
    return manager.getMembers();
  }

  private AdvancedCache<byte[], byte[]> start(String name, ConfigurationBuilder configuration) {
    return manager
        .<byte[], byte[]>createCache(name, configuration.build())
        .getAdvancedCache()
        .withFlags(Flag.IGNORE_RETURN_VALUES);
  }

  private static ConfigurationBuilder bytes(CacheMode mode) {
    ConfigurationBuilder builder = new ConfigurationBuilder();
    builder.clustering().cacheMode(mode).remoteTimeout(REMOTE_TIMEOUT_MILLIS);
    builder.encoding().mediaType(MediaType.APPLICATION_OCTET_STREAM_TYPE);
    return builder;
  }

  private static Throwable rootOf(Throwable e) {
    return e.getCause() == null ? e : rootOf(e.getCause());
  }
}
