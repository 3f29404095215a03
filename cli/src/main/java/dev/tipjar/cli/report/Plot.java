package dev.tipjar.cli.report;

import dev.tipjar.cache.trace.TraceEvent.Found;
import dev.tipjar.cli.common.Units;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/**
 * Reads against time, as SVG. They fall into a fixed grid, so any number of them takes the same
 * room. A cell shows the worst that any of its reads found.
 */
final class Plot {
  /** From best to worst. */
  static final List<Found> ORDER = List.of(Found.WARM, Found.HIT, Found.LATE, Found.MISS);

  private static final int COLUMNS = 320;
  private static final int ROWS = 72;
  private static final int CELL = 3;
  private static final int LEFT = 76;
  private static final int TOP = 8;
  private static final int TICKS = 4;

  private final String title;
  private final double endNanos;
  private final double low;
  private final double span;
  private final DoubleFunction<String> label;

  /** 0 for empty, or else one more than an index in {@link #ORDER}. */
  private final byte[][] cells = new byte[ROWS][COLUMNS];

  Plot(String title, long endNanos, long low, long high, DoubleFunction<String> label) {
    this.title = title;
    this.endNanos = (double) Math.max(1, endNanos);
    this.low = (double) low;
    span = (double) Math.max(1, high - low);
    this.label = label;
  }

  static String styleOf(Found found) {
    return found.name().toLowerCase(Locale.ROOT);
  }

  /** Marks a range of the vertical axis, both ends included. */
  void add(long nanos, long first, long last, Found found) {
    int column = clamp((double) nanos / endNanos, COLUMNS);
    int top = clamp(((double) last - low) / span, ROWS);
    for (int row = clamp(((double) first - low) / span, ROWS); row <= top; row++) {
      cells[row][column] = (byte) Math.max(cells[row][column], ORDER.indexOf(found) + 1);
    }
  }

  void writeTo(Html html) {
    int width = COLUMNS * CELL;
    int height = ROWS * CELL;
    html.add("<figure><figcaption>{}</figcaption>", title);
    html.add(
        "<svg role='img' aria-label='Reads against time: {}' viewBox='0 0 {} {}'>",
        title,
        LEFT + width + 28,
        TOP + height + 24);
    for (int tick = 0; tick <= TICKS; tick++) {
      int y = TOP + height - height * tick / TICKS;
      html.add("<path class='grid' d='M{} {}h{}'/>", LEFT, y, width);
      html.add(
          "<text x='{}' y='{}' text-anchor='end'>{}</text>",
          LEFT - 8,
          y + 4,
          label.apply(low + span * tick / TICKS));
      html.add(
          "<text x='{}' y='{}' text-anchor='middle'>{}</text>",
          LEFT + width * tick / TICKS,
          TOP + height + 18,
          Units.time(endNanos * tick / TICKS));
    }
    for (Found found : ORDER) {
      html.add(
          "<path class='dots {}' transform='translate({} {}) scale({})' d='{}'/>",
          styleOf(found),
          LEFT,
          TOP,
          CELL,
          outline(ORDER.indexOf(found) + 1));
    }
    html.add("</svg></figure>\n");
  }

  /** One rectangle for each run of cells in a row. */
  private String outline(int value) {
    StringBuilder path = new StringBuilder();
    for (int row = 0; row < ROWS; row++) {
      int run = 0;
      for (int column = 0; column <= COLUMNS; column++) {
        if (column < COLUMNS && cells[row][column] == value) {
          run++;
        } else if (run > 0) {
          path.append('M').append(column - run).append(' ').append(ROWS - 1 - row);
          path.append('h').append(run).append("v1h-").append(run).append('z');
          run = 0;
        }
      }
    }
    return path.toString();
  }

  private static int clamp(double share, int cells) {
    return Math.max(0, Math.min(cells - 1, (int) (share * cells)));
  }
}
