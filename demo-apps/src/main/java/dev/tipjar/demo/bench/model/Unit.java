package dev.tipjar.demo.bench.model;

import java.util.Locale;

/** How a figure is written. */
public enum Unit {
  PERCENT("%.1f%%", 100),
  RATIO("%.2fx", 1),
  SECONDS("%.2f s", 1),
  NANOSECONDS("%.1f ns", 1),
  BYTES("%.2f B", 1),
  MEBIBYTES("%.1f MiB", 1.0 / (1 << 20)),
  COUNT("%,.0f", 1);

  /** Stands for a figure that was not measured. */
  public static final String MISSING = "-";

  private final String pattern;
  private final double factor;

  Unit(String pattern, double factor) {
    this.pattern = pattern;
    this.factor = factor;
  }

  public String format(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, pattern, value * factor) : MISSING;
  }
}
