package dev.tipjar.cache.trace;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/**
 * Turns events into the bytes of a trace. It does no I/O: its owner takes chunks, and must write
 * every one, in order. One thread at a time may use it.
 */
public final class TraceEncoder {
  private static final int MAX_COUNTER_CHARS = 150;

  private final Map<String, Integer> files = new HashMap<>();
  private final Map<List<String>, Integer> sites = new HashMap<>();
  private final long[] endOfLastRead = new long[Format.FILE_SLOTS];
  private byte[] bytes = new byte[1024];
  private int size = Format.CHUNK_HEAD_BYTES;
  private int lastFile = -1;
  private long lastThread;
  private int lastLength;
  private long lastStartMicros;

  /** Starts a trace. */
  public TraceEncoder(TraceHeader header) {
    put(Format.HEADER);
    number(header.startEpochMillis());
    number(header.pid());
    text(header.program(), Format.MAX_TEXT_CHARS);
  }

  /** The bytes that come before the first chunk. */
  public static byte[] preamble() {
    byte[] preamble = Arrays.copyOf(Format.magic(), Format.magic().length + 1);
    preamble[Format.magic().length] = Format.VERSION;
    return preamble;
  }

  /** Adds an event. Times are kept to the microsecond. */
  public void add(TraceEvent event) {
    if (event instanceof TraceEvent.Read read) {
      read(read);
    } else if (event instanceof TraceEvent.SlowOpen open) {
      located(Format.SLOW_OPEN, open.path(), open.site());
      number(open.startNanos() / 1000);
      number(open.stallNanos() / 1000);
    } else if (event instanceof TraceEvent.Mapped mapped) {
      located(Format.MAPPED, mapped.path(), mapped.site());
    } else if (event instanceof TraceEvent.Lost lost) {
      put(Format.LOST);
      number(lost.events());
    } else if (event instanceof TraceEvent.Counters counters) {
      counters(counters);
    }
  }

  /** Marks the trace as whole. */
  public void end() {
    put(Format.END);
  }

  /** How many bytes of records the next chunk holds so far. Take it well before a megabyte. */
  public int pendingBytes() {
    return size - Format.CHUNK_HEAD_BYTES;
  }

  /** All that was added since the last chunk. */
  public byte[] takeChunk() {
    CRC32 crc = new CRC32();
    crc.update(bytes, Format.CHUNK_HEAD_BYTES, pendingBytes());
    byte[] chunk = Arrays.copyOf(bytes, size);
    ByteBuffer.wrap(chunk).putInt(pendingBytes()).putInt((int) crc.getValue());
    size = Format.CHUNK_HEAD_BYTES;
    return chunk;
  }

  private void read(TraceEvent.Read read) {
    int file = fileSlot(read.path());
    int site = siteSlot(read.site());
    int flags =
        (file != lastFile ? Format.NEW_FILE : 0)
            | (read.thread() != lastThread ? Format.NEW_THREAD : 0)
            | (read.length() != lastLength ? Format.NEW_LENGTH : 0)
            | (read.calls() > 1 ? Format.MANY_CALLS : 0)
            | (read.stallNanos() > 0 || site > 0 ? Format.STALLED : 0);
    put(Format.READ | flags | Format.FOUND.indexOf(read.found()));
    numberIf(flags & Format.NEW_FILE, file);
    numberIf(flags & Format.NEW_THREAD, read.thread());
    numberIf(flags & Format.NEW_LENGTH, read.length());
    numberIf(flags & Format.MANY_CALLS, read.calls());
    numberIf(flags & Format.STALLED, read.stallNanos() / 1000);
    numberIf(flags & Format.STALLED, site);
    difference(read.offset() - endOfLastRead[file]);
    difference(read.startNanos() / 1000 - lastStartMicros);
    lastFile = file;
    lastThread = read.thread();
    lastLength = read.length();
    lastStartMicros = read.startNanos() / 1000;
    endOfLastRead[file] = read.offset() + read.length();
  }

  private void located(int tag, String path, List<String> frames) {
    int file = fileSlot(path);
    int site = siteSlot(frames);
    put(tag);
    number(file);
    number(site);
  }

  private void counters(TraceEvent.Counters counters) {
    int left = Math.min(counters.values().size(), Format.MAX_COUNTERS);
    put(Format.COUNTERS);
    number(counters.atNanos() / 1000);
    number(left);
    for (Map.Entry<String, String> entry : counters.values().entrySet()) {
      if (left-- > 0) {
        text(entry.getKey(), MAX_COUNTER_CHARS);
        text(entry.getValue(), MAX_COUNTER_CHARS);
      }
    }
  }

  private int fileSlot(String path) {
    Integer known = files.get(path);
    if (known != null) {
      return known;
    }
    if (files.size() == Format.FILE_SLOTS) {
      files.clear();
    }
    int slot = files.size();
    files.put(path, slot);
    endOfLastRead[slot] = 0;
    put(Format.FILE);
    number(slot);
    text(path, Format.MAX_TEXT_CHARS);
    return slot;
  }

  /** Slot 0 is the empty site. */
  private int siteSlot(List<String> frames) {
    Integer known = frames.isEmpty() ? Integer.valueOf(0) : sites.get(frames);
    if (known != null) {
      return known;
    }
    if (sites.size() == Format.SITE_SLOTS - 1) {
      sites.clear();
    }
    int slot = sites.size() + 1;
    sites.put(frames, slot);
    int count = Math.min(frames.size(), Format.MAX_FRAMES);
    put(Format.SITE);
    number(slot);
    number(count);
    for (String frame : frames.subList(0, count)) {
      text(frame, Format.MAX_TEXT_CHARS);
    }
    return slot;
  }

  private void text(String text, int maxChars) {
    byte[] utf8 =
        text.substring(0, Math.min(text.length(), maxChars)).getBytes(StandardCharsets.UTF_8);
    number(utf8.length);
    for (byte b : utf8) {
      put(b);
    }
  }

  private void numberIf(int flag, long value) {
    if (flag != 0) {
      number(value);
    }
  }

  private void difference(long value) {
    number(value << 1 ^ value >> 63);
  }

  private void number(long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      put((int) rest | 0x80);
    }
    put((int) rest);
  }

  private void put(int value) {
    if (size == bytes.length) {
      bytes = Arrays.copyOf(bytes, size * 2);
    }
    bytes[size++] = (byte) value;
  }
}
