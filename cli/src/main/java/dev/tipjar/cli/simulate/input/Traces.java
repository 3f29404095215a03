package dev.tipjar.cli.simulate.input;

import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cli.trace.TraceReader;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Reads a trace in whichever form its bytes show. */
public final class Traces {
  private static final int SAMPLE_BYTES = 64 << 10;

  private Traces() {}

  /**
   * Reads a stream to its end, and leaves it to the caller to close.
   *
   * @param blockBytes the size of the blocks that ranges of bytes are cut into
   * @param notes hears of anything that is left out
   * @throws IOException with a message for the user
   */
  public static References read(InputStream stream, int blockBytes, Consumer<String> notes)
      throws IOException {
    ReferenceBuilder references = new ReferenceBuilder(blockBytes);
    try {
      BufferedInputStream in = new BufferedInputStream(stream, SAMPLE_BYTES);
      byte[] sample = peek(in);
      if (sample.length >= 2 && sample[0] == 0x1F && sample[1] == (byte) 0x8B) {
        in = new BufferedInputStream(new GZIPInputStream(in, SAMPLE_BYTES), SAMPLE_BYTES);
        sample = peek(in);
      }
      if (TraceReader.isTrace(sample)) {
        readRecorded(new TraceReader(in), references, notes);
      } else {
        new TextTrace(references, notes).read(in, sample);
      }
    } catch (EOFException e) {
      throw new BadTraceException("its gzip data is cut short");
    } catch (ZipException e) {
      throw new BadTraceException("its gzip data is damaged: " + e.getMessage());
    }
    return references.build();
  }

  private static void readRecorded(
      TraceReader reader, ReferenceBuilder references, Consumer<String> notes) throws IOException {
    long lost = 0;
    for (TraceEvent event = reader.next(); event != null; event = reader.next()) {
      if (event instanceof TraceEvent.Read read) {
        references.addRange(read.path(), read.offset(), read.length());
      } else if (event instanceof TraceEvent.Lost gap) {
        lost += gap.events();
      }
    }
    if (lost > 0) {
      notes.accept(lost + " events were lost while it was recorded");
    }
    reader.defect().ifPresent(defect -> notes.accept("only its start is replayed, as " + defect));
  }

  private static byte[] peek(BufferedInputStream in) throws IOException {
    in.mark(SAMPLE_BYTES);
    byte[] sample = in.readNBytes(SAMPLE_BYTES);
    in.reset();
    return sample;
  }
}
