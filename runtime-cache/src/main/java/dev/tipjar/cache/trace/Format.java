package dev.tipjar.cache.trace;

import dev.tipjar.cache.trace.TraceEvent.Found;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The constants that the encoder and the reader share. */
public final class Format {

  public static final int VERSION = 1;

  /** A chunk starts with the length and the CRC-32 of its records. */
  public static final int CHUNK_HEAD_BYTES = 8;

  public static final int MAX_CHUNK_BYTES = 4 << 20;
  public static final int MAX_TEXT_CHARS = 4096;
  public static final int MAX_FRAMES = 32;
  public static final int MAX_COUNTERS = 4096;

  /** Files and sites are defined in numbered slots, which are reused, so both ends stay small. */
  public static final int FILE_SLOTS = 4096;

  public static final int SITE_SLOTS = 1024;

  public static final int HEADER = 1;
  public static final int FILE = 2;
  public static final int SITE = 3;
  public static final int SLOW_OPEN = 4;
  public static final int MAPPED = 5;
  public static final int LOST = 6;
  public static final int COUNTERS = 7;
  public static final int END = 8;

  // A read's tag holds what it found, and flags for the fields that it does not leave out.
  public static final int READ = 0x80;
  public static final int FOUND_MASK = 0x03;
  public static final List<Found> FOUND = List.of(Found.HIT, Found.LATE, Found.MISS, Found.WARM);
  public static final int NEW_FILE = 0x04;
  public static final int NEW_THREAD = 0x08;
  public static final int NEW_LENGTH = 0x10;
  public static final int MANY_CALLS = 0x20;
  public static final int STALLED = 0x40;

  private Format() {}

  /** The bytes that a trace starts with. */
  public static byte[] magic() {
    return "TIPJARTR".getBytes(StandardCharsets.US_ASCII);
  }
}
