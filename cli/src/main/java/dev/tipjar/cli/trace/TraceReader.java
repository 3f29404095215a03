package dev.tipjar.cli.trace;

import dev.tipjar.cache.trace.Format;
import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cache.trace.TraceHeader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Reads a trace, event by event, in bounded memory. One that is cut short or damaged gives the
 * events before that point, and then a {@link #defect}. The caller closes the stream.
 */
public final class TraceReader {
  /** How many bytes {@link #isTrace} needs. */
  public static final int MAGIC_BYTES = 8;

  private static final String CUT_SHORT =
      "it is cut short: the program is still running, was killed, or ran out of disk space";

  private final InputStream in;
  private final Records records = new Records();
  private final TraceHeader header;
  private long chunkStart;
  private long position = MAGIC_BYTES + 1;
  private boolean partial;
  private @Nullable String defect;

  /**
   * Reads the header.
   *
   * @throws TraceFormatException if there is none of a version that is known
   */
  public TraceReader(InputStream in) throws IOException {
    this.in = in;
    byte[] preamble = in.readNBytes(MAGIC_BYTES + 1);
    if (!isTrace(preamble)) {
      throw new TraceFormatException(
          preamble.length == 0 ? "it is empty" : "it is not a trace written by trace=FILE");
    }
    if (preamble.length > MAGIC_BYTES && preamble[MAGIC_BYTES] != Format.VERSION) {
      throw new TraceFormatException(
          "it has format version "
              + (preamble[MAGIC_BYTES] & 0xFF)
              + ", and this tipjar reads version "
              + Format.VERSION);
    }
    try {
      nextChunk();
      header = records.header();
    } catch (BufferUnderflowException e) {
      throw new TraceFormatException("it ends inside its header");
    }
  }

  /** Whether a file that starts with these bytes is a trace. */
  public static boolean isTrace(byte[] head) {
    return head.length >= MAGIC_BYTES
        && Arrays.equals(head, 0, MAGIC_BYTES, Format.magic(), 0, MAGIC_BYTES);
  }

  /** What the trace says of its run. */
  public TraceHeader header() {
    return header;
  }

  /** The next event, or null after the last. */
  public @Nullable TraceEvent next() throws IOException {
    try {
      while (defect == null && !records.hasEnded()) {
        if (!records.hasMore()) {
          nextChunk();
        }
        TraceEvent event = records.next();
        if (event != null) {
          return event;
        }
      }
    } catch (BufferUnderflowException e) {
      defect = partial ? CUT_SHORT : damaged("a record is incomplete");
    } catch (TraceFormatException e) {
      defect = damaged(e.getMessage());
    }
    return null;
  }

  /** Why {@link #next} stopped before the end of the run, if it did. */
  public Optional<String> defect() {
    return Optional.ofNullable(defect);
  }

  private String damaged(@Nullable String reason) {
    return "it is damaged after byte " + chunkStart + ": " + reason;
  }

  /** A last chunk that is cut short has no checksum to meet, and is read as far as it goes. */
  private void nextChunk() throws IOException {
    chunkStart = position;
    ByteBuffer head = ByteBuffer.wrap(in.readNBytes(Format.CHUNK_HEAD_BYTES));
    partial = head.remaining() < Format.CHUNK_HEAD_BYTES;
    int length = head.getInt();
    int expected = head.getInt();
    if (length <= 0 || length > Format.MAX_CHUNK_BYTES) {
      throw new TraceFormatException("a chunk's length is impossible");
    }
    byte[] chunk = in.readNBytes(length);
    position += Format.CHUNK_HEAD_BYTES + chunk.length;
    partial = chunk.length < length;
    CRC32 crc = new CRC32();
    crc.update(chunk);
    if (!partial && (int) crc.getValue() != expected) {
      throw new TraceFormatException("a checksum does not match");
    }
    records.feed(chunk);
  }
}
