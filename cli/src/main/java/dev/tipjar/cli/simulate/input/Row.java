package dev.tipjar.cli.simulate.input;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** One line of a text trace, with its fields trimmed and the empty ones at its end dropped. */
record Row(long line, List<String> fields) {
  private static final int QUOTED_CHARS = 60;

  /** Spaces that are not whitespace to Java, the mark of a joined file, and DOS's end of file. */
  private static final String INVISIBLE = "\u00A0\u200B\u202F\uFEFF\u001A";

  static Row of(CsvRecord record) {
    List<String> fields = new ArrayList<>(record.getFieldCount());
    for (int i = 0; i < record.getFieldCount(); i++) {
      fields.add(trim(record.getField(i)));
    }
    while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
      fields.remove(fields.size() - 1);
    }
    return new Row(record.getStartingLineNumber(), fields);
  }

  int size() {
    return fields.size();
  }

  /** A field, which is empty if the line is too short to have it. */
  String field(int index) {
    return index < fields.size() ? fields.get(index) : "";
  }

  /** Whether a field starts as a number does, so that it is meant as data even if it is wrong. */
  boolean looksNumeric(int index) {
    String field = field(index);
    int start = field.startsWith("-") || field.startsWith("+") ? 1 : 0;
    return field.length() > start && Character.isDigit(field.charAt(start));
  }

  /** A whole number, 0 or more. Spreadsheets add ".0" or ",00"; three decimals could be a group. */
  long number(int index, String what) throws BadTraceException {
    String field = field(index);
    int end = field.length();
    for (int zeros = 1; zeros <= 2 && zeros < field.length(); zeros++) {
      int point = field.length() - zeros - 1;
      if (field.charAt(point + 1) != '0') {
        break;
      }
      end = field.charAt(point) == '.' || field.charAt(point) == ',' ? point : end;
    }
    long value;
    try {
      value = Long.parseLong(field, 0, end, 10);
    } catch (NumberFormatException e) {
      value = withExponent(field, what);
    }
    if (value < 0) {
      throw new BadTraceException("the " + what + " " + quote(field) + " is negative");
    }
    return value;
  }

  /** Takes 1e+05 and 8.192E+03, but not 1.04858E+06, whose last digit a spreadsheet has lost. */
  private static long withExponent(String field, String what) throws BadTraceException {
    if (!field.matches("\\d(\\.\\d{1,18})?[eE]\\+?(0?\\d|1[0-7])")) {
      throw new BadTraceException("the " + what + " " + fault(field));
    }
    BigDecimal number = new BigDecimal(field);
    if (number.stripTrailingZeros().scale() > 0 || (number.scale() < 0 && field.contains("."))) {
      throw new BadTraceException(
          "the " + what + " " + quote(field) + " may be rounded; save it in plain digits");
    }
    return number.longValueExact();
  }

  private static String fault(String field) {
    if (field.isEmpty()) {
      return "is missing";
    }
    return quote(field)
        + (field.matches("\\d+") ? " is too large" : " is not a whole number in plain digits");
  }

  /** Text from the file, made fit for a message of one line. */
  static String quote(String text) {
    String cut = text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
    return "'" + cut.replaceAll("\\p{Cc}", "?") + "'";
  }

  private static String trim(String field) {
    int from = 0;
    int to = field.length();
    while (from < to && isBlank(field.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(field.charAt(to - 1))) {
      to--;
    }
    return field.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || INVISIBLE.indexOf(c) >= 0;
  }
}
