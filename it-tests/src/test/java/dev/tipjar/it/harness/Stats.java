package dev.tipjar.it.harness;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;

/** The counters that the agent wrote at exit. */
public record Stats(JsonObject json) {

  /** A number by its path, as in {@code count("sources", "disclosed", "usedBlocks")}. */
  public long count(String... path) {
    JsonElement element = json;
    for (String name : path) {
      element = element.getAsJsonObject().get(name);
      if (element == null) {
        throw new AssertionError("No " + String.join(".", path) + " in " + json);
      }
    }
    return element.getAsLong();
  }

  /** Whether the agent was still on at exit. */
  public boolean enabled() {
    return json.get("enabled").getAsBoolean();
  }

  /** How many bytes the JVM's cache gave the application. */
  public long servedBytes() {
    return count("servedBytes");
  }
}
