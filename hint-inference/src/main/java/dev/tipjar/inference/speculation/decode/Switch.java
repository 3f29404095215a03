package dev.tipjar.inference.speculation.decode;

import java.util.Arrays;

/** The table of a switch instruction. */
public final class Switch {
  final int[] keys;

  /** The address for each key, then the default. */
  final int[] targets;

  Switch(int cases) {
    keys = new int[cases];
    targets = new int[cases + 1];
  }

  public int target(int key) {
    int index = Arrays.binarySearch(keys, key);
    return targets[index >= 0 ? index : keys.length];
  }
}
