package dev.tipjar.demo.apps.scan;

import java.io.IOException;

/** Totals over the lines of an access log: {@code TIME METHOD PATH STATUS BYTES}. */
final class LogTotals {
  private long requests;
  private long failures;
  private long bytesSent;

  void add(String line) throws IOException {
    String[] fields = line.split(" ", -1);
    if (fields.length != 5) {
      throw new IOException("not an access log line: " + line);
    }
    requests++;
    if (Integer.parseInt(fields[3]) >= 500) {
      failures++;
    }
    bytesSent += Long.parseLong(fields[4]);
  }

  @Override
  public String toString() {
    return requests + " requests, " + failures + " failed, " + bytesSent + " bytes sent";
  }
}
