package dev.tipjar.cache.device;

/**
 * How a volume spreads a file over its disks.
 *
 * @param disks the number of disks that hold data
 * @param stripeBytes the bytes on one disk before the next takes over
 */
public record Geometry(int disks, int stripeBytes) {
  /** Refuses a geometry that no volume could have. */
  public Geometry {
    if (disks < 1 || stripeBytes < 1) {
      throw new IllegalArgumentException("a volume needs a disk and a positive stripe unit");
    }
  }

  /**
   * The disk that holds an offset, counted from the file's first disk. Which disk that is cannot be
   * learned from user space; within one file it does not matter.
   */
  int diskOf(long offset) {
    return (int) (offset / stripeBytes % disks);
  }

  /** Whether a file is long enough for {@link #diskOf} to tell its requests apart. */
  public boolean spreads(long fileBytes) {
    return disks == 1 || fileBytes >= (long) disks * stripeBytes;
  }
}
