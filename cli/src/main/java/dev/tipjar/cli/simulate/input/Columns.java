package dev.tipjar.cli.simulate.input;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where a table has its file, offset and length, and how many columns it has in all. */
record Columns(int file, int offset, int length, int count) {
  static final Columns WITHOUT_HEADER = new Columns(0, 1, 2, 3);

  /** The columns that a header names, or null if the row does not name all three. */
  static @Nullable Columns named(Row row) throws BadTraceException {
    int file = find(row, List.of("file", "filename", "path"));
    int offset = find(row, List.of("offset"));
    int length = find(row, List.of("length", "size", "bytes"));
    return file < 0 || offset < 0 || length < 0
        ? null
        : new Columns(file, offset, length, row.size());
  }

  boolean looksLikeData(Row row) {
    return row.looksNumeric(offset) || row.looksNumeric(length);
  }

  void add(Row row, ReferenceBuilder references) throws BadTraceException {
    if (row.size() > count) {
      throw new BadTraceException("there are " + row.size() + " fields where " + count + " belong");
    }
    if (row.field(file).isEmpty()) {
      throw new BadTraceException("the file is missing");
    }
    if (row.field(file).equalsIgnoreCase("total")) {
      throw new BadTraceException("this looks like a total; remove it, or call the file ./total");
    }
    references.addRange(
        row.field(file), row.number(offset, "offset"), row.number(length, "length"));
  }

  /** The column of the first of the names that is there. */
  private static int find(Row row, List<String> names) throws BadTraceException {
    List<String> plain =
        row.fields().stream()
            .map(field -> field.toLowerCase(Locale.ROOT).replaceAll("[\\s_#-]", ""))
            .toList();
    for (String name : names) {
      if (plain.indexOf(name) != plain.lastIndexOf(name)) {
        throw new BadTraceException("two columns are named " + name);
      }
      if (plain.contains(name)) {
        return plain.indexOf(name);
      }
    }
    return -1;
  }
}
