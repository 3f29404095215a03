package dev.tipjar.cache;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Request;
import org.jspecify.annotations.Nullable;

/**
 * One read of neighbouring blocks. It holds a pin on each of them until it ends. A large read that
 * only fills the kernel's page cache has none.
 */
final class Fetch extends Request implements Runnable {
  private final Core core;
  final CachedFile file;
  final Block[] blocks;

  /** The file's own device, or its tier's. */
  final Device device;

  /** Opens when it has ended, well or badly. */
  final Latch ended = new Latch();

  /** For whom it is made, if it is a large read that no hint asked for. */
  @Nullable HintSource largeFor;

  /** What it is part of, if it is a bulk read. */
  @Nullable BulkSpan bulk;

  /** The neighbouring reads that it is one of, on a device where that matters. */
  @Nullable Run run;

  /** Whether it is the first of its run. */
  boolean opensRun;

  /** How many fetches of its run were under way once it was let out, itself included. */
  int activeAtStart;

  Fetch(Core core, CachedFile file, Block[] blocks, long offset, int length, boolean prefetch) {
    super(file.id, file.size(), offset, length, prefetch);
    this.core = core;
    this.file = file;
    this.blocks = blocks;

    Tier tier = file.tier;
    boolean inTier = tier != null && blocks.length > 0;
    for (int i = 0; tier != null && inTier && i < blocks.length; i++) {
      inTier = tier.placeOf(blocks[i].index << core.blockShift) != Tier.Place.STORAGE;
    }
    device = tier != null && inTier ? tier.device() : file.device;
  }

  boolean isFromTier() {
    return device != file.device;
  }

  /** Runs on a worker, which then starts whatever was waiting for the device. */
  @Override
  public void run() {
    core.fetcher.perform(this);
    core.schedule();
  }
}
