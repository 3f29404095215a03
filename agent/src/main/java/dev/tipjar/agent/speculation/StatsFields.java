package dev.tipjar.agent.speculation;

import dev.tipjar.inference.speculation.SpeculationStats;
import dev.tipjar.inference.speculation.strategy.Reason;
import dev.tipjar.inference.speculation.strategy.SiteReport;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The names that the stats file gives the counters of speculation. */
final class StatsFields {
  private StatsFields() {}

  static void add(Map<String, Object> all, SpeculationStats stats) {
    all.put("captures", stats.captures());
    all.put("restarts", stats.restarts());
    all.put("hints", stats.hints());
    all.put("instructions", stats.instructions());
    all.put("cpuNanos", stats.cpuNanos());
    all.put("heldNanos", stats.heldNanos());
    Map<String, Object> attempts = new LinkedHashMap<>();
    for (Map.Entry<Reason, Long> entry : stats.attempts().entrySet()) {
      attempts.put(name(entry.getKey()), entry.getValue());
    }
    all.put("attempts", attempts);
    List<Object> sites = new ArrayList<>();
    for (SiteReport site : stats.sites()) {
      sites.add(fields(site));
    }
    all.put("sites", sites);
  }

  private static Map<String, Object> fields(SiteReport site) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("site", site.site());
    fields.put("attempts", site.attempts());
    fields.put("hints", site.hints());
    fields.put("instructions", site.instructions());
    fields.put("cpuNanos", site.cpuNanos());
    fields.put("savedNanos", site.savedNanos());
    fields.put("lastReason", name(site.lastReason()));
    fields.put("notModelled", site.notModelled());
    return fields;
  }

  private static String name(Reason reason) {
    return reason.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
