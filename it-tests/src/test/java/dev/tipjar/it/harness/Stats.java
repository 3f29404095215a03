package dev.tipjar.it.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The counters that the agent wrote at exit. */
public record Stats(JsonObject json) {

  /** Reads the file of a {@code stats} option. */
  public static Stats in(Path file) {
    try {
      return new Stats(JsonParser.parseString(Files.readString(file)).getAsJsonObject());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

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

  /** Asserts that the agent was on to the end, and that its cache answered reads. */
  public void assertServed() {
    assertThat(enabled()).as("enabled in %s", json).isTrue();
    assertThat(servedBytes()).as("served bytes in %s", json).isPositive();
  }

  /** Asserts that the agent was on to the end, and that reads found what it had fetched ahead. */
  public void assertPrefetched() {
    assertThat(enabled()).as("enabled in %s", json).isTrue();
    long usedBlocks =
        json.getAsJsonObject("sources").keySet().stream()
            .mapToLong(source -> count("sources", source, "usedBlocks"))
            .sum();
    assertThat(count("prefetches")).as("prefetches in %s", json).isPositive();
    assertThat(usedBlocks).as("hinted blocks that were read in %s", json).isPositive();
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
