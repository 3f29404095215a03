package dev.tipjar.cli.simulate.input;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a list of block numbers, or a table of file, offset and length. The header or else the
 * first line of data says which it is. Lines before that are titles, and each is reported, since it
 * could also be a line of data that went wrong.
 */
final class TextTrace {
  /** Of two that split as many lines the earlier wins, since it is the rarer inside a field. */
  private static final String SEPARATORS = "\t;|,";

  private static final int SAMPLE_LINES = 100;
  private static final int MAX_TITLES = 8;
  private static final int MAX_FIELD_CHARS = 1 << 16;

  private final ReferenceBuilder references;
  private final Consumer<String> notes;
  private final List<Row> titles = new ArrayList<>();
  private boolean isList;
  private @Nullable Columns columns;
  private long line;

  TextTrace(ReferenceBuilder references, Consumer<String> notes) {
    this.references = references;
    this.notes = notes;
  }

  /** Reads a stream that begins with the bytes of the sample. */
  void read(InputStream in, byte[] sample) throws IOException {
    Encoding encoding = Encoding.of(sample);
    in.skipNBytes(encoding.markBytes());
    CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator(new String(sample, encoding.charset())))
            .skipEmptyLines(false)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(true)
            .maxBufferSize(MAX_FIELD_CHARS)
            .ofCsvRecord(new InputStreamReader(in, encoding.charset()));
    try {
      for (CsvRecord record : reader) {
        line = record.getStartingLineNumber();
        take(Row.of(record));
      }
      if (!isList && columns == null && !titles.isEmpty()) {
        throw notData(titles.get(0));
      }
    } catch (BadTraceException e) {
      throw new BadTraceException("line " + line + ": " + e.getMessage());
    } catch (CsvParseException e) {
      throw new BadTraceException(
          "line " + (line + 1) + ": a quote is not closed properly, or the line is far too long");
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void take(Row row) throws BadTraceException {
    if (row.size() == 0 || (row.size() == 1 && row.field(0).equals("*"))) {
      return;
    }
    boolean comment = row.field(0).startsWith("#");
    if (!isList && columns == null && !begins(row, comment)) {
      return;
    }
    if (columns != null) {
      // Joined files repeat their header.
      if (columns.looksLikeData(row) || !(comment || columns.equals(Columns.named(row)))) {
        columns.add(row, references);
      }
    } else if (row.size() > 1 && !comment) {
      throw new BadTraceException("there are " + row.size() + " fields where one number belongs");
    } else if (!comment) {
      references.addBlock(row.number(0, "block number"));
    }
  }

  /** Looks at a row before the form is known, and returns whether it is the first one of data. */
  private boolean begins(Row row, boolean comment) throws BadTraceException {
    columns = Columns.named(row);
    if (columns != null) {
      reportTitles();
      return false;
    }
    isList = row.size() == 1 && row.looksNumeric(0) && !row.field(0).matches(".*\\s\\p{L}.*");
    if (row.size() >= 3 && row.looksNumeric(1) && row.looksNumeric(2)) {
      columns = Columns.WITHOUT_HEADER;
    }
    if (!isList && columns == null) {
      if (!comment) {
        titles.add(row);
      }
      if (titles.size() > MAX_TITLES) {
        throw notData(titles.get(0));
      }
      return false;
    }
    for (Row title : titles) {
      if (title.size() >= 3 || title.looksNumeric(1)) {
        throw notData(title);
      }
    }
    reportTitles();
    return true;
  }

  private void reportTitles() {
    for (Row title : titles) {
      if (!title.field(0).matches("(?i)blocks?|sep=.?")) {
        notes.accept("line " + title.line() + " is taken as a title: " + Row.quote(title.field(0)));
      }
    }
  }

  private BadTraceException notData(Row row) {
    line = row.line();
    return new BadTraceException(
        Row.quote(String.join(",", row.fields()))
            + " is not a block number, a row of file, offset and length, or a header that names"
            + " those three");
  }

  /** The separator that gives the most lines three fields, or failing that, two. */
  private static char separator(String sample) {
    List<String> lines =
        sample
            .lines()
            .filter(line -> !line.isBlank())
            .limit(SAMPLE_LINES)
            .map(line -> line.replaceAll("\"[^\"]*\"", ""))
            .toList();
    char best = ',';
    long highest = 0;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      char separator = SEPARATORS.charAt(i);
      long score = 0;
      for (String line : lines) {
        long count = line.chars().filter(c -> c == separator).count();
        score += count >= 2 ? SAMPLE_LINES : count;
      }
      if (score > highest) {
        best = separator;
        highest = score;
      }
    }
    return best;
  }
}
