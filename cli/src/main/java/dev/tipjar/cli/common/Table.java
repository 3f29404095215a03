package dev.tipjar.cli.common;

import java.util.List;

/** Lays out rows of text for a terminal. */
public final class Table {
  private static final int GAP = 2;

  private Table() {}

  /** A line for each row, with the first column flush left and the others flush right. */
  public static String align(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      text.append(row.get(0)).append(" ".repeat(widths[0] - row.get(0).length()));
      for (int column = 1; column < widths.length; column++) {
        text.append(" ".repeat(GAP + widths[column] - row.get(column).length()));
        text.append(row.get(column));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
