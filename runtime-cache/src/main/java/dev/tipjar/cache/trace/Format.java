package dev.tipjar.cache.trace;

import dev.tipjar.cache.trace.TraceEvent.Found;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The constants that the encoder and the reader share. */
final class Format {
  static final byte[] MAGIC = "TIPJARTR".getBytes(StandardCharsets.US_ASCII);
  static final int VERSION = 1;

  /** A chunk starts with the length and the CRC-32 of its records. */
  static final int CHUNK_HEAD_BYTES = 8;

  static final int MAX_CHUNK_BYTES = 4 << 20;
  static final int MAX_TEXT_CHARS = 4096;
  static final int MAX_FRAMES = 32;
  static final int MAX_COUNTERS = 4096;

  /** Files and sites are defined in numbered slots, which are reused, so both ends stay small. */
  static final int FILE_SLOTS = 4096;

  static final int SITE_SLOTS = 1024;

  static final int HEADER = 1;
  static final int FILE = 2;
  static final int SITE = 3;
  static final int SLOW_OPEN = 4;
  static final int MAPPED = 5;
  static final int LOST = 6;
  static final int COUNTERS = 7;
  static final int END = 8;

  // A read's tag holds what it found, and flags for the fields that it does not leave out.
  static final int READ = 0x80;
  static final int FOUND_MASK = 0x03;
  static final List<Found> FOUND = List.of(Found.HIT, Found.LATE, Found.MISS, Found.WARM);
  static final int NEW_FILE = 0x04;
  static final int NEW_THREAD = 0x08;
  static final int NEW_LENGTH = 0x10;
  static final int MANY_CALLS = 0x20;
  static final int STALLED = 0x40;

  private Format() {}
}
