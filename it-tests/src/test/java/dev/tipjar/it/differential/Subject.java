package dev.tipjar.it.differential;

import java.nio.MappedByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One data file of a program, and what the program remembers of it. */
final class Subject {
  final Path path;

  /** A symbolic link to it. */
  final Path alias;

  /** Whether it is ever written or locked. The others can stay in the agent's cache. */
  final boolean changes;

  /**
   * Its size at first. Offsets are drawn from this, so that choosing one asks the agent nothing.
   */
  final int sizeBytes;

  /** Where reads and changes gather, so that a change meets bytes that were cached. */
  final int hotOffset;

  /** Writable mappings, which outlive their channels. Only a thread that is alone uses them. */
  final List<MappedByteBuffer> mappings = new ArrayList<>();

  /** Whether the kernel may yet write back a page that was stored into. */
  boolean wasMapped;

  Subject(Path directory, int index, Dice dice) {
    String name = List.of("archive", "catalog", "journal", "ledger", "table", "volume").get(index);
    path = directory.resolve(name);
    alias = directory.resolve("link-to-" + name);
    changes = index >= Workspace.STEADY_FILES;
    int roughly = index % 2 == 0 ? 100_000 + dice.below(500_000) : dice.upToBits(16) - 1;
    sizeBytes = dice.oneIn(4) ? roughly / 4096 * 4096 : roughly;
    hotOffset = dice.below(sizeBytes);
  }

  /** Near the hot offset, the end or the edge of a block, or anywhere. */
  int someOffset(Dice dice) {
    int offset =
        switch (dice.below(6)) {
          case 0, 1 -> hotOffset + 8 - dice.upToBits(10);
          case 2 -> sizeBytes + 8 - dice.upToBits(14);
          case 3 -> dice.below(sizeBytes) / 4096 * 4096 + 2 - dice.below(5);
          default -> dice.below(sizeBytes);
        };
    return Math.max(0, offset);
  }

  @Override
  public String toString() {
    return path.getFileName().toString();
  }
}
