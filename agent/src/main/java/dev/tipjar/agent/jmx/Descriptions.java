package dev.tipjar.agent.jmx;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;

/** What each bean and each counter means. */
final class Descriptions {
  private static final Properties TEXTS = load();

  private Descriptions() {}

  static String of(String type) {
    return TEXTS.getProperty(type, type + " counters.");
  }

  /** A counter that is not listed is described by the words of its name. */
  static String of(String type, String attribute) {
    String text = TEXTS.getProperty(type + "." + attribute);
    return text != null ? text : attribute.replaceAll("(?<=[a-z])(?=[A-Z])", " ") + ".";
  }

  private static Properties load() {
    Properties texts = new Properties();
    try (InputStream in = Descriptions.class.getResourceAsStream("descriptions.properties")) {
      texts.load(Objects.requireNonNull(in, "the jar has no descriptions of MBeans"));
      return texts;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
