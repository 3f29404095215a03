package dev.tipjar.demo.apps.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.demo.apps.Arguments;
import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;

/** Summarises an access log through a {@link BufferedReader}. */
public final class LogSummary {
  private LogSummary() {}

  public static void main(String[] args) throws IOException {
    String log = new Arguments("LOG", args).text(0);
    LogTotals totals = new LogTotals();
    try (BufferedReader reader = new BufferedReader(new FileReader(log, UTF_8))) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        totals.add(line);
      }
    }
    System.out.println(totals);
  }
}
