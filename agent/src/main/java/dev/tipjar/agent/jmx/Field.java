package dev.tipjar.agent.jmx;

import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One attribute at one moment.
 *
 * @param name its name
 * @param description one sentence
 * @param value a boxed primitive or a string
 * @param option the key of the option that it shows, or nothing
 * @param setter takes a new value as text, and throws {@link IllegalArgumentException} with the
 *     reason for a refusal; null if it cannot be written
 */
record Field(
    String name,
    String description,
    Object value,
    String option,
    @Nullable Consumer<String> setter) {

  /** The attribute's name for a key such as "ppm-order" or "lateHits". */
  static String nameOf(String key) {
    StringBuilder name = new StringBuilder();
    for (String word : key.split("[^A-Za-z0-9]", -1)) {
      if (!word.isEmpty()) {
        name.append(word.substring(0, 1).toUpperCase(Locale.ROOT)).append(word.substring(1));
      }
    }
    return name.toString();
  }
}
