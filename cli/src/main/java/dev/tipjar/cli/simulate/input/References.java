package dev.tipjar.cli.simulate.input;

import java.util.BitSet;

/**
 * A string of block references. A block has a <i>key</i>, which is its file and its number there,
 * so that neighbours have consecutive keys; and an <i>id</i>, which is its key's rank among the
 * keys in use. Immutable.
 */
public final class References {
  private final int[] ids;
  private final long[] keys;
  private final BitSet requestEnds;
  private final int fileShift;
  private final long[] lastKeys;

  References(int[] ids, long[] keys, BitSet requestEnds, int fileShift) {
    this.ids = ids;
    this.keys = keys;
    this.requestEnds = requestEnds;
    this.fileShift = fileShift;
    lastKeys = new long[fileOf(keys[keys.length - 1]) + 1];
    for (long key : keys) {
      lastKeys[fileOf(key)] = key;
    }
  }

  /** How many there are, one at least. */
  public int length() {
    return ids.length;
  }

  /** How many different blocks they name. */
  public int distinct() {
    return keys.length;
  }

  /** How many files they name. */
  public int files() {
    return lastKeys.length;
  }

  /** The id of each reference's block. The array is shared, and must not be changed. */
  public int[] ids() {
    return ids;
  }

  /** The key of the block with an id. */
  public long keyOf(int id) {
    return keys[id];
  }

  /** The key of a reference's block. */
  public long keyAt(int position) {
    return keys[ids[position]];
  }

  /** Whether a reference is the last of those that one read made. */
  public boolean endsRequest(int position) {
    return requestEnds.get(position);
  }

  /** The number of a key's file. */
  public int fileOf(long key) {
    return (int) (key >>> fileShift);
  }

  /** The number of a key's block within its file. */
  public long blockOf(long key) {
    return key & ((1L << fileShift) - 1);
  }

  /** Whether a key lies in a file, which is taken to end with the last block that is referenced. */
  public boolean isIn(int file, long key) {
    return key >= (long) file << fileShift && key <= lastKeys[file];
  }
}
