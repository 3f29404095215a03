package dev.tipjar.cache.io;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Request;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Tier;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.cache.threads.Task;
import org.jspecify.annotations.Nullable;

/**
 * One read of neighbouring blocks. It holds a pin on each of them until it ends. A large read that
 * only fills the kernel's page cache has none.
 */
public final class Fetch extends Request implements Task {
  /** Whoever asked for a large read that no hint names. Called with the cache's lock held. */
  public interface Owner {
    /** The source that its bytes count for. */
    HintSource source();

    /** Whether the read is unrelated to where the application is reading. */
    boolean isBulk();

    /** Hears that it has ended, with its count of bytes or {@link FileSource#UNAVAILABLE}. */
    void ended(Fetch fetch, int count);
  }

  private final Fetcher fetcher;
  public final CachedFile file;
  public final Block[] blocks;

  /** The file's own device, or its tier's. */
  public final Device device;

  /** Opens when it has ended, well or badly. */
  public final Latch ended = new Latch();

  /** Null unless it is a large read. */
  @Nullable Owner owner;

  // What performing it came to.
  int count = FileSource.UNAVAILABLE;
  long readNanos;
  long driverNanos;

  Fetch(
      Fetcher fetcher, CachedFile file, Block[] blocks, long offset, int length, boolean prefetch) {
    super(file.id, file.size(), offset, length, prefetch);
    this.fetcher = fetcher;
    this.file = file;
    this.blocks = blocks;

    Tier tier = file.tier;
    boolean inTier = tier != null && blocks.length > 0;
    for (int i = 0; tier != null && inTier && i < blocks.length; i++) {
      inTier = tier.placeOf(blocks[i].index << fetcher.blockShift) != Tier.Place.STORAGE;
    }
    device = tier != null && inTier ? tier.device() : file.device;
  }

  boolean isFromTier() {
    return device != file.device;
  }

  /** How long storage took over it, once it has been performed. */
  public long readNanos() {
    return readNanos;
  }

  @Override
  public void perform() {
    fetcher.perform(this);
  }

  @Override
  public void finish() {
    fetcher.finish(this);
  }
}
