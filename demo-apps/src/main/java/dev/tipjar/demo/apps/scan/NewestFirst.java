package dev.tipjar.demo.apps.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.demo.apps.Arguments;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.io.input.ReversedLinesFileReader;

/** Summarises an access log from its last line to its first. */
public final class NewestFirst {
  private NewestFirst() {}

  public static void main(String[] args) throws IOException {
    Path log = new Arguments("LOG", args).path(0);
    LogTotals totals = new LogTotals();
    try (ReversedLinesFileReader reader =
        ReversedLinesFileReader.builder().setPath(log).setCharset(UTF_8).get()) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        totals.add(line);
      }
    }
    System.out.println(totals);
  }
}
