package dev.tipjar.inference.profile;

import java.util.ArrayList;
import java.util.List;

/**
 * The reads of one run, in order. Threads interleave differently in each run and devices run at
 * their own pace, so the order is kept only within a <i>strand</i>: one thread's reads of one
 * device.
 *
 * @param blockShift the binary logarithm of the block size
 * @param paths the absolute path of each file number
 */
record Recording(int blockShift, List<String> paths, List<Strand> strands) {
  static final int MAX_STRANDS = 64;
  static final int MAX_RANGES = 1 << 18;
  static final int MAX_PATH_CHARS = 1 << 21;

  private static final int MAX_BLOCK_SHIFT = 20;

  /** One thread's reads of one device. */
  static final class Strand {
    /** Whether it belongs to the thread that read first, so that it can be fetched unprompted. */
    final boolean leading;

    final long[] ranges;

    Strand(boolean leading, long[] ranges) {
      this.leading = leading;
      this.ranges = ranges;
    }
  }

  int ranges() {
    int ranges = 0;
    for (Strand strand : strands) {
      ranges += strand.ranges.length;
    }
    return ranges;
  }

  /** A path is stored as its difference from the one before, and so is a range. */
  byte[] encode() {
    Encoder out = new Encoder();
    out.number(blockShift);
    out.number(paths.size());
    String previous = "";
    for (String path : paths) {
      int shared = 0;
      while (shared < Math.min(path.length(), previous.length())
          && path.charAt(shared) == previous.charAt(shared)) {
        shared++;
      }
      out.number(shared);
      out.text(path.substring(shared));
      previous = path;
    }
    out.number(strands.size());
    for (Strand strand : strands) {
      out.number(strand.leading ? 1 : 0);
      out.number(strand.ranges.length);
      long before = 0;
      for (long range : strand.ranges) {
        out.signed((long) Range.file(range) - Range.file(before));
        out.signed(Range.first(range) - Range.first(before));
        out.number(Range.blocks(range) - 1L);
        before = range;
      }
    }
    return out.toBytes();
  }

  static Recording decode(byte[] bytes) throws UnusableProfileException {
    Decoder in = new Decoder(bytes, 0, bytes.length);
    int blockShift = (int) in.number(MAX_BLOCK_SHIFT);
    List<String> paths = decodePaths(in);
    List<Strand> strands = new ArrayList<>();
    int room = MAX_RANGES;
    for (int left = in.count(MAX_STRANDS); left > 0; left--) {
      boolean leading = in.number(1) == 1;
      long[] ranges = new long[in.count(room)];
      room -= ranges.length;
      long file = 0;
      long first = 0;
      for (int i = 0; i < ranges.length; i++) {
        file += in.signed();
        first += in.signed();
        Decoder.require(file >= 0 && file < paths.size(), "a range names no file");
        Decoder.require(first >= 0 && first <= Range.MAX_FIRST_BLOCK, "a range is out of bounds");
        ranges[i] = Range.of((int) file, first, (int) in.number(Range.MAX_BLOCKS - 1) + 1);
      }
      strands.add(new Strand(leading, ranges));
    }
    in.requireEnd();
    return new Recording(blockShift, paths, strands);
  }

  private static List<String> decodePaths(Decoder in) throws UnusableProfileException {
    List<String> paths = new ArrayList<>();
    String path = "";
    long chars = 0;
    for (int left = in.count(Range.MAX_FILES); left > 0; left--) {
      path = path.substring(0, (int) in.number(path.length())) + in.text();
      chars += path.length();
      Decoder.require(path.startsWith("/") && path.indexOf(0) < 0, "a path is not absolute");
      Decoder.require(chars <= MAX_PATH_CHARS, "its paths are too long");
      paths.add(path);
    }
    return paths;
  }
}
