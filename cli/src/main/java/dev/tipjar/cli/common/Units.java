package dev.tipjar.cli.common;

import java.util.Locale;

/** Writes quantities for people to read, the same in every locale. */
public final class Units {
  private static final String[] SIZES = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};

  private Units() {}

  /** As in 12,345. */
  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** As in 1.5 MiB. */
  public static String bytes(double bytes) {
    double value = bytes;
    int unit = 0;
    for (; value >= 1024 && unit < SIZES.length - 1; unit++) {
      value /= 1024;
    }
    return number(value) + " " + SIZES[unit];
  }

  /** As in 12.3 ms. */
  public static String time(double nanos) {
    if (nanos >= 1e9) {
      return number(nanos / 1e9) + " s";
    }
    return nanos >= 1e6 || nanos == 0 ? number(nanos / 1e6) + " ms" : number(nanos / 1e3) + " us";
  }

  /** As in 93%. Only all is 100% and only none is 0%; a share of nothing is a dash. */
  public static String share(double part, double whole) {
    if (whole <= 0) {
      return "-";
    }
    long percent = Math.round(100 * part / whole);
    return percent == 0 && part > 0
        ? "<1%"
        : percent == 100 && part < whole ? ">99%" : percent + "%";
  }

  private static String number(double value) {
    String text = String.format(Locale.ROOT, value >= 100 ? "%,.0f" : "%.1f", value);
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }
}
