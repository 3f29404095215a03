package dev.tipjar.agent.files;

import java.util.Arrays;
import java.util.List;

/** The names that one listing showed, as hashes, which take eight bytes each. Immutable. */
final class DirectoryNames {
  private final long[] hashes;

  DirectoryNames(List<String> names) {
    hashes = new long[names.size()];
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = hash(names.get(i));
    }
    Arrays.sort(hashes);
  }

  boolean contains(String name) {
    return Arrays.binarySearch(hashes, hash(name)) >= 0;
  }

  int size() {
    return hashes.length;
  }

  /** Wider than {@code String.hashCode}, under which numbered names collide. */
  private static long hash(String name) {
    long hash = name.length();
    for (int i = 0; i < name.length(); i++) {
      hash = (hash ^ name.charAt(i)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 29;
    }
    return hash;
  }
}
