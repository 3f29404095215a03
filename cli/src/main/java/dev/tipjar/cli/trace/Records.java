package dev.tipjar.cli.trace;

import dev.tipjar.cache.trace.Format;
import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cache.trace.TraceEvent.Found;
import dev.tipjar.cache.trace.TraceHeader;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the records of chunk after chunk, and checks the range of every field. A record that is
 * cut short throws {@link BufferUnderflowException}.
 */
final class Records {
  private static final long MAX_MICROS = Long.MAX_VALUE / 4000;

  private final @Nullable String[] files = new String[Format.FILE_SLOTS];
  private final long[] endOfLastRead = new long[Format.FILE_SLOTS];
  private final Map<Integer, List<String>> sites = new LinkedHashMap<>(Map.of(0, List.of()));
  private ByteBuffer in = ByteBuffer.allocate(0);
  private int file;
  private long thread;
  private int length;
  private long startMicros;
  private boolean ended;

  void feed(byte[] chunk) {
    in = ByteBuffer.wrap(chunk);
  }

  boolean hasMore() {
    return in.hasRemaining();
  }

  /** Whether the record that closes a trace has been read. */
  boolean hasEnded() {
    return ended;
  }

  TraceHeader header() throws TraceFormatException {
    require(in.get() == Format.HEADER, "it has no header");
    return new TraceHeader(number(Long.MAX_VALUE), number(Long.MAX_VALUE), text());
  }

  /** Decodes one record. Null if it is no event. */
  @Nullable TraceEvent next() throws TraceFormatException {
    int tag = in.get() & 0xFF;
    return switch (tag) {
      case Format.FILE -> defineFile();
      case Format.SITE -> defineSite();
      case Format.SLOW_OPEN -> slowOpen();
      case Format.MAPPED -> new TraceEvent.Mapped(path(slot()), site());
      case Format.LOST -> new TraceEvent.Lost(number(1L << 48));
      case Format.COUNTERS -> counters();
      case Format.END -> {
        ended = true;
        yield null;
      }
      default -> read(tag);
    };
  }

  private TraceEvent read(int tag) throws TraceFormatException {
    require((tag & Format.READ) != 0, "a record is of no known kind");
    file = (tag & Format.NEW_FILE) == 0 ? file : slot();
    thread = (tag & Format.NEW_THREAD) == 0 ? thread : number(Long.MAX_VALUE);
    length = (tag & Format.NEW_LENGTH) == 0 ? length : (int) number(Integer.MAX_VALUE);
    int calls = (tag & Format.MANY_CALLS) == 0 ? 1 : (int) number(length);
    long stallNanos = (tag & Format.STALLED) == 0 ? 0 : nanos();
    List<String> site = (tag & Format.STALLED) == 0 ? List.of() : site();
    long offset = endOfLastRead[file] + difference();
    startMicros += difference();
    require(calls > 0 && offset >= 0 && offset + length > offset, "a read's range is impossible");
    require(startMicros >= 0 && startMicros <= MAX_MICROS, "a read's time is impossible");
    endOfLastRead[file] = offset + length;
    Found found = Format.FOUND.get(tag & Format.FOUND_MASK);
    return new TraceEvent.Read(
        path(file), offset, length, calls, thread, startMicros * 1000, stallNanos, found, site);
  }

  private TraceEvent slowOpen() throws TraceFormatException {
    String path = path(slot());
    List<String> site = site();
    return new TraceEvent.SlowOpen(path, nanos(), nanos(), site);
  }

  private TraceEvent counters() throws TraceFormatException {
    long atNanos = nanos();
    Map<String, String> values = new LinkedHashMap<>();
    for (long left = number(Format.MAX_COUNTERS); left > 0; left--) {
      values.put(text(), text());
    }
    return new TraceEvent.Counters(atNanos, values);
  }

  private @Nullable TraceEvent defineFile() throws TraceFormatException {
    int slot = slot();
    files[slot] = text();
    endOfLastRead[slot] = 0;
    return null;
  }

  private @Nullable TraceEvent defineSite() throws TraceFormatException {
    int slot = (int) number(Format.SITE_SLOTS - 1);
    List<String> frames = new ArrayList<>();
    for (long left = number(Format.MAX_FRAMES); left > 0; left--) {
      frames.add(text());
    }
    sites.put(slot, List.copyOf(frames));
    return null;
  }

  private int slot() throws TraceFormatException {
    return (int) number(Format.FILE_SLOTS - 1);
  }

  private String path(int slot) throws TraceFormatException {
    String path = files[slot];
    if (path == null) {
      throw new TraceFormatException("a record names a file that was never defined");
    }
    return path;
  }

  private List<String> site() throws TraceFormatException {
    List<String> site = sites.get((int) number(Format.SITE_SLOTS - 1));
    if (site == null) {
      throw new TraceFormatException("a record names a call site that was never defined");
    }
    return site;
  }

  private String text() throws TraceFormatException {
    byte[] utf8 = new byte[(int) number(3L * Format.MAX_TEXT_CHARS)];
    in.get(utf8);
    return new String(utf8, StandardCharsets.UTF_8);
  }

  private long nanos() throws TraceFormatException {
    return number(MAX_MICROS) * 1000;
  }

  private long number(long max) throws TraceFormatException {
    long value = bits();
    require(value >= 0 && value <= max, "a number is out of range");
    return value;
  }

  private long difference() throws TraceFormatException {
    long value = bits();
    return value >>> 1 ^ -(value & 1);
  }

  private long bits() throws TraceFormatException {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new TraceFormatException("a number is too long");
  }

  private static void require(boolean holds, String reason) throws TraceFormatException {
    if (!holds) {
      throw new TraceFormatException(reason);
    }
  }
}
