package dev.tipjar.cli.report;

import java.util.Locale;

/**
 * Builds a page from constant markup and values that are always escaped, so nothing that a trace
 * holds can become markup.
 */
final class Html {
  private final StringBuilder out = new StringBuilder();

  /** Appends markup, with each {@code {}} replaced by the next value as text. */
  Html add(String markup, Object... values) {
    int from = 0;
    for (Object value : values) {
      int hole = markup.indexOf("{}", from);
      out.append(markup, from, hole);
      text(
          value instanceof Double number
              ? String.format(Locale.ROOT, "%.1f", number)
              : value.toString());
      from = hole + 2;
    }
    out.append(markup, from, markup.length());
    return this;
  }

  /** Characters that do not show, or that reorder others, are spelt out. */
  private void text(String text) {
    for (int c : text.codePoints().toArray()) {
      int type = Character.getType(c);
      if (type == Character.CONTROL || type == Character.FORMAT) {
        out.append(String.format(Locale.ROOT, "\\u%04x", c));
      } else if ("<>&\"'".indexOf(c) >= 0) {
        out.append("&#").append(c).append(';');
      } else {
        out.appendCodePoint(c);
      }
    }
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
