package dev.tipjar.cli.simulate.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;

/**
 * How a text file is encoded.
 *
 * @param markBytes the length of its byte-order mark
 */
record Encoding(Charset charset, int markBytes) {
  /** UTF-32LE's mark begins with UTF-16LE's, so it is tried first. */
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  /**
   * Judges by a file's first bytes. A code page need not be known: file names only have to stay
   * distinct, which they do in Latin-1.
   */
  static Encoding of(byte[] sample) throws BadTraceException {
    for (Charset charset : MARKED) {
      byte[] mark = "\uFEFF".getBytes(charset);
      if (Arrays.equals(sample, 0, Math.min(mark.length, sample.length), mark, 0, mark.length)) {
        return new Encoding(charset, mark.length);
      }
    }
    int[] zeros = new int[2];
    boolean ascii = true;
    for (int at = 0; at < sample.length; at++) {
      zeros[at % 2] += sample[at] == 0 ? 1 : 0;
      ascii &= sample[at] >= 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most > sample.length / 4 && Math.min(zeros[0], zeros[1]) <= most / 16) {
      return new Encoding(zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE, 0);
    }
    if (most > sample.length / 1000) {
      throw new BadTraceException("it is not text, gzip or a trace written by trace=FILE");
    }
    return new Encoding(!ascii && isUtf8(sample) ? UTF_8 : ISO_8859_1, 0);
  }

  private static boolean isUtf8(byte[] sample) {
    CharBuffer chars = CharBuffer.allocate(sample.length);
    return !UTF_8.newDecoder().decode(ByteBuffer.wrap(sample), chars, false).isError();
  }
}
