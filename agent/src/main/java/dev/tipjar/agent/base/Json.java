package dev.tipjar.agent.base;

import java.util.Collection;
import java.util.Map;

/** Formats maps, lists, strings, numbers and booleans. A library would add to every run's exit. */
public final class Json {
  private final StringBuilder out = new StringBuilder();

  private Json() {}

  /** The value as indented JSON, ending in a line break. */
  public static String format(Object value) {
    Json json = new Json();
    json.value(value, "\n");
    return json.out.append('\n').toString();
  }

  private void value(Object value, String indent) {
    if (value instanceof Map<?, ?> map) {
      items(map.entrySet(), '{', '}', indent);
    } else if (value instanceof Collection<?> list) {
      items(list, '[', ']', indent);
    } else if (value instanceof Map.Entry<?, ?> entry) {
      string(String.valueOf(entry.getKey()));
      out.append(": ");
      value(entry.getValue(), indent);
    } else if (value instanceof Number || value instanceof Boolean) {
      out.append(value);
    } else {
      string(value.toString());
    }
  }

  private void items(Collection<?> items, char open, char close, String indent) {
    out.append(open);
    String separator = "";
    for (Object item : items) {
      out.append(separator).append(indent).append("  ");
      value(item, indent + "  ");
      separator = ",";
    }
    out.append(items.isEmpty() ? "" : indent).append(close);
  }

  private void string(String text) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '"' || c == '\\') {
        out.append("\\u").append(Integer.toHexString(0x10000 | c).substring(1));
      } else {
        out.append(c);
      }
    }
    out.append('"');
  }
}
