package dev.tipjar.demo.bench.model;

import java.util.Map;

/**
 * One finished run.
 *
 * @param output what the program printed
 * @param figures what was measured, by name: always {@link #SECONDS}, often {@link #BYTES}
 */
public record Sample(String output, Map<String, Double> figures) {
  /** Elapsed time of the whole process. */
  public static final String SECONDS = "seconds";

  /** Bytes read from storage; for a real client, those that its server sent. */
  public static final String BYTES = "bytes";

  /** Requests that a real client sent to its server. */
  public static final String REQUESTS = "requests";

  /** Present if the run was ended before the program began, having already lost. */
  public static final String STOPPED = "stopped";

  public double seconds() {
    return figures.getOrDefault(SECONDS, Double.NaN);
  }

  public boolean wasStopped() {
    return figures.containsKey(STOPPED);
  }
}
