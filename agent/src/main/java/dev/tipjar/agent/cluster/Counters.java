package dev.tipjar.agent.cluster;

import java.util.Map;

/** The client's totals. */
final class Counters {
  long stagedBytes;
  long nodeDiskBytes;
  long storageBytes;
  long fetchedBytes;
  long evictedBytes;
  long sentBytes;
  long hashedBytes;
  long fallbacks;
  long refusals;
  long timeouts;
  long badChecksums;

  void addTo(Map<String, Object> all) {
    all.put("stagedBytes", stagedBytes);
    all.put("nodeDiskBytes", nodeDiskBytes);
    all.put("storageBytes", storageBytes);
    all.put("fetchedBytes", fetchedBytes);
    all.put("evictedBytes", evictedBytes);
    all.put("sentBytes", sentBytes);
    all.put("hashedBytes", hashedBytes);
    all.put("fallbacks", fallbacks);
    all.put("refusals", refusals);
    all.put("timeouts", timeouts);
    all.put("badChecksums", badChecksums);
  }
}
