package dev.tipjar.cache;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Request;

/** One read of neighbouring blocks. It holds a pin on each of them until it ends. */
final class Fetch extends Request implements Runnable {
  private final Core core;
  final CachedFile file;
  final Block[] blocks;
  final boolean prefetch;

  /** The file's own device, or its tier's. */
  final Device device;

  /** Opens when it has ended, well or badly. */
  final Latch ended = new Latch();

  Fetch(Core core, Block[] blocks, long offset, int length, boolean prefetch) {
    super(blocks[0].file.id, blocks[0].file.size(), offset, length);
    this.core = core;
    this.file = blocks[0].file;
    this.blocks = blocks;
    this.prefetch = prefetch;
    Tier tier = file.tier;
    boolean inTier = tier != null;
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
