package dev.tipjar.agent;

import dev.tipjar.agent.base.Json;
import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.options.Option;
import dev.tipjar.cache.CacheStats;
import dev.tipjar.cache.CacheStats.DeviceStats;
import dev.tipjar.cache.CacheStats.SourceStats;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the counters to the file of the {@code stats} option, as the JVM exits. */
final class StatsFile implements Runnable {
  /** Within a version, keys are only ever added. */
  private static final int VERSION = 1;

  private final File file;
  private final Lifecycle agent;

  StatsFile(File file, Lifecycle agent) {
    this.file = file;
    this.agent = agent;
  }

  @Override
  public void run() {
    try (OutputStream out = new FileOutputStream(file)) {
      out.write(Json.format(snapshot(agent)).getBytes(StandardCharsets.UTF_8));
    } catch (IOException | RuntimeException e) {
      Log.warn("could not write " + file + ": " + e.getMessage());
    }
  }

  /** The counters now. MBeans, {@code status} and traces show whatever is added here. */
  static Map<String, Object> snapshot(Lifecycle agent) {
    PrefetchEngine engine = agent.engine();
    CacheStats stats =
        engine == null
            ? new CacheStats(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, List.of(), List.of())
            : engine.cache().stats();
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("version", VERSION);
    all.put("enabled", !agent.hasFailed() && agent.options().isOn(Option.ENABLED));
    all.put("engineLoaded", engine != null);
    all.put("reads", stats.reads());
    all.put("hits", stats.hits());
    all.put("lateHits", stats.lateHits());
    all.put("misses", stats.misses());
    all.put("servedBytes", stats.servedBytes());
    all.put("pageCacheHits", stats.pageCacheHits());
    all.put("prefetches", stats.prefetches());
    all.put("prefetchedBytes", stats.prefetchedBytes());
    all.put("wastedBytes", stats.wastedBytes());
    all.put("bulkBytes", engine == null ? 0 : engine.cache().bulkBytes());
    all.put("fetchedBlocks", stats.fetchedBlocks());
    all.put("stallNanos", stats.stallNanos());
    all.put("usedBytes", stats.usedBytes());
    all.put("capacityBytes", stats.capacityBytes());
    all.put("blockBytes", engine == null ? 0 : engine.cache().blockBytes());
    all.put("droppedHints", stats.droppedHints());
    all.put("filesOpenedAhead", engine == null ? 0 : engine.filesOpenedAhead());
    Map<String, Object> sources = new LinkedHashMap<>();
    for (SourceStats source : stats.sources()) {
      sources.put(source.name(), fields(source));
    }
    all.put("sources", sources);
    List<Object> devices = new ArrayList<>();
    for (DeviceStats device : stats.devices()) {
      devices.add(fields(device));
    }
    all.put("devices", devices);
    if (engine != null) {
      all.put("speculation", engine.speculation().stats());
    }
    if (engine != null && engine.cluster() != null) {
      all.put("cluster", engine.cluster().counters());
      all.put("nodes", engine.cluster().nodes());
    }
    return all;
  }

  private static Map<String, Object> fields(SourceStats source) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("hintedBlocks", source.hintedBlocks());
    fields.put("usedBlocks", source.usedBlocks());
    fields.put("wastedBlocks", source.wastedBlocks());
    fields.put("accuracy", Math.round(source.accuracy() * 1000) / 1000.0);
    return fields;
  }

  private static Map<String, Object> fields(DeviceStats device) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", device.name());
    fields.put("reads", device.reads());
    fields.put("diskNanos", device.diskNanos());
    fields.put("hitNanos", device.hitNanos());
    fields.put("driverNanos", device.driverNanos());
    fields.put("horizonBlocks", device.horizonBlocks());
    fields.put("depth", device.depth());
    fields.put("peakInFlight", device.peakInFlight());
    fields.put("disks", device.disks());
    return fields;
  }
}
