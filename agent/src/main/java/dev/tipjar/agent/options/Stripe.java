package dev.tipjar.agent.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The geometry that a user gave for a mount.
 *
 * @param directory any directory on the mount
 * @param disks the disks that hold data
 * @param unitBytes the stripe unit
 */
public record Stripe(String directory, int disks, int unitBytes) {
  private static final int MAX_DISKS = 256;

  /** Parses entries such as {@code /data:10x64k}, separated by semicolons. */
  public static List<Stripe> parse(String text) {
    List<Stripe> stripes = new ArrayList<>();
    for (String entry : text.split(";", -1)) {
      if (!entry.isBlank()) {
        stripes.add(parseOne(entry.trim()));
      }
    }
    return stripes;
  }

  private static Stripe parseOne(String entry) {
    int colon = entry.lastIndexOf(':');
    String shape = entry.substring(colon + 1).toLowerCase(Locale.ROOT);
    int times = shape.indexOf('x');
    if (colon < 1 || times < 0) {
      throw new IllegalArgumentException("write DIR:DISKSxSIZE, such as /data:10x64k");
    }
    int disks = Values.count(shape.substring(0, times).trim());
    long unit = Values.size(shape.substring(times + 1).trim());
    if (disks < 1 || disks > MAX_DISKS || unit < 512 || unit > 1 << 30) {
      throw new IllegalArgumentException("it takes 1 to 256 disks and a unit from 512 to 1g");
    }
    return new Stripe(entry.substring(0, colon), disks, (int) unit);
  }
}
