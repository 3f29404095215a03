package dev.tipjar.it.speculation;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.tipjar.it.harness.Stats;

/** Reads what the stats file says of speculation's loops. */
final class Sites {
  private Sites() {}

  /** Counts the hints of all loops in a method, given as {@code Class.method}. */
  static long hints(Stats stats, String method) {
    long hints = 0;
    for (JsonElement element :
        stats.json().getAsJsonObject("speculation").getAsJsonArray("sites")) {
      JsonObject site = element.getAsJsonObject();
      if (site.get("site").getAsString().contains(method + " ")) {
        hints += site.get("hints").getAsLong();
      }
    }
    return hints;
  }
}
