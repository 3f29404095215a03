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

  /** Bytes read from storage. */
  public static final String BYTES = "bytes";
}
