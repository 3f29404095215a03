package dev.tipjar.inference.profile;

import dev.tipjar.cache.CacheStats.DeviceStats;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a profile. Each part is bounded, and holds its oldest entry first, which is the
 * one that makes room. Not thread-safe.
 */
final class Profile {
  static final int MAX_RUNS = 8;
  static final int MAX_GRAPHS = 64;
  static final int MAX_DEVICES = 64;
  static final int MAX_SITES = 256;

  final List<Run> runs = new ArrayList<>();

  /** IS_PPM edges by path. */
  final Map<String, long[]> graphs = new LinkedHashMap<>();

  final Map<String, DeviceStats> devices = new LinkedHashMap<>();

  /** Whether speculation paid, by site. */
  final Map<String, Boolean> sites = new LinkedHashMap<>();

  /** A job's latest {@link Recording}, which stays encoded unless it is needed. */
  static final class Run {
    final Job job;
    final byte[] recording;

    Run(Job job, byte[] recording) {
      this.job = job;
      this.recording = recording;
    }
  }

  /** The latest of the runs that are most like a job. */
  @Nullable Run nearest(Job job) {
    Run best = null;
    for (Run run : runs) {
      best = best == null || run.job.likeness(job) >= best.job.likeness(job) ? run : best;
    }
    return best;
  }

  void putRun(Run run) {
    for (int i = runs.size() - 1; i >= 0; i--) {
      if (runs.get(i).job.isSame(run.job)) {
        runs.remove(i);
      }
    }
    runs.add(run);
    if (runs.size() > MAX_RUNS) {
      runs.remove(0);
    }
  }

  void putGraph(String path, long[] edges) {
    put(graphs, path, edges, MAX_GRAPHS);
  }

  void putDevice(DeviceStats device) {
    put(devices, device.name(), device, MAX_DEVICES);
  }

  void putSite(String site, boolean paid) {
    put(sites, site, paid, MAX_SITES);
  }

  /** Takes in everything that a later profile knows, in place of what this one said of it. */
  void update(Profile later) {
    for (Run run : later.runs) {
      putRun(run);
    }
    for (Map.Entry<String, long[]> graph : later.graphs.entrySet()) {
      putGraph(graph.getKey(), graph.getValue());
    }
    for (DeviceStats device : later.devices.values()) {
      putDevice(device);
    }
    for (Map.Entry<String, Boolean> site : later.sites.entrySet()) {
      putSite(site.getKey(), site.getValue());
    }
  }

  /** Gives up what is worth least: older runs, then graphs, then the rest. */
  void shrink() {
    if (runs.size() > 1) {
      runs.remove(0);
    } else if (!graphs.isEmpty()) {
      graphs.remove(graphs.keySet().iterator().next());
    } else if (!sites.isEmpty() || !devices.isEmpty()) {
      sites.clear();
      devices.clear();
    } else {
      runs.clear();
    }
  }

  private static <V> void put(Map<String, V> map, String key, V value, int most) {
    map.remove(key);
    map.put(key, value);
    if (map.size() > most) {
      map.remove(map.keySet().iterator().next());
    }
  }
}
