package dev.tipjar.cli.simulate.input;

import dev.tipjar.cli.simulate.replay.VirtualCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects either block numbers or ranges of files. Keys are numbered by sorting them, which takes
 * less memory than a hash table would when most blocks are different.
 */
final class ReferenceBuilder {
  private static final int CHUNK_SHIFT = 15;
  private static final int CHUNK = 1 << CHUNK_SHIFT;
  private static final int FILE_SHIFT = 40;
  private static final int ONE_FILE_SHIFT = 62;
  private static final int MAX_FILES = 1 << (ONE_FILE_SHIFT - FILE_SHIFT);
  private static final int HEAP_PER_REFERENCE = 32;

  private final long limit =
      Math.min(1 << 30, Runtime.getRuntime().maxMemory() / HEAP_PER_REFERENCE);
  private final int blockBytes;
  private final List<long[]> chunks = new ArrayList<>();
  private final BitSet requestEnds = new BitSet();
  private final Map<String, Integer> files = new HashMap<>();
  private int size;

  ReferenceBuilder(int blockBytes) {
    this.blockBytes = blockBytes;
  }

  void addBlock(long block) throws BadTraceException {
    if (block > VirtualCache.LAST_BLOCK) {
      throw new BadTraceException("the block number " + block + " is not below 2^62");
    }
    add(block, block);
  }

  /** A range of no bytes references nothing. */
  void addRange(String file, long offset, long length) throws BadTraceException {
    if (length == 0) {
      return;
    }
    long lastByte = offset + length - 1;
    if (lastByte < 0 || lastByte / blockBytes >= 1L << FILE_SHIFT) {
      throw new BadTraceException("the range ends beyond block 2^40 of its file");
    }
    long base = (long) files.computeIfAbsent(file, name -> files.size()) << FILE_SHIFT;
    if (files.size() > MAX_FILES) {
      throw new BadTraceException("there are more than " + MAX_FILES + " files");
    }
    add(base + offset / blockBytes, base + lastByte / blockBytes);
  }

  References build() throws BadTraceException {
    if (size == 0) {
      throw new BadTraceException("it holds no references");
    }
    long[] keys = distinctKeys();
    int[] ids = new int[size];
    for (int at = 0; at < size; at++) {
      ids[at] = Arrays.binarySearch(keys, chunks.get(at >> CHUNK_SHIFT)[at & (CHUNK - 1)]);
    }
    return new References(ids, keys, requestEnds, files.isEmpty() ? ONE_FILE_SHIFT : FILE_SHIFT);
  }

  private void add(long firstKey, long lastKey) throws BadTraceException {
    if (lastKey - firstKey >= limit - size) {
      throw new BadTraceException(
          "this heap has room for " + limit + " references; raise --block-size or java's -Xmx");
    }
    for (long key = firstKey; key <= lastKey; key++) {
      if (size % CHUNK == 0) {
        chunks.add(new long[CHUNK]);
      }
      chunks.get(size >> CHUNK_SHIFT)[size & (CHUNK - 1)] = key;
      size++;
    }
    requestEnds.set(size - 1);
  }

  private long[] distinctKeys() {
    long[] keys = new long[size];
    for (int at = 0; at < size; at += CHUNK) {
      System.arraycopy(chunks.get(at >> CHUNK_SHIFT), 0, keys, at, Math.min(CHUNK, size - at));
    }
    Arrays.sort(keys);
    int distinct = 1;
    for (int at = 1; at < size; at++) {
      if (keys[at] != keys[distinct - 1]) {
        keys[distinct++] = keys[at];
      }
    }
    return distinct == size ? keys : Arrays.copyOf(keys, distinct);
  }
}
