package dev.tipjar.cache.store;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Pace;
import dev.tipjar.cache.device.Runs;
import dev.tipjar.cache.device.Warmth;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One version of one file. When the file changes, its owner retires this object and registers
 * another, so a block can never be mistaken for one of a different version.
 */
public final class CachedFile {

  /** An error may pass, but a file that keeps failing is left to the application. */
  private static final int FAILURES_TOLERATED = 4;

  /** So many hits in a row without a prefetch show that no source has anything to add. */
  private static final int AT_HAND_READS = 256;

  /** The kernel's usual readahead, as a power of two. */
  private static final int READAHEAD_SHIFT = 17;

  public final long id;
  public final Device device;
  public final FileSource source;
  final Warmth warmth = new Warmth();
  private final Landing landing;
  private volatile long size;
  public volatile boolean retired;

  /** Set before anyone else sees the file. */
  public @Nullable Tier tier;

  /** Set once a read of it has reached storage, after which its own warmth counts. */
  volatile boolean stalled;

  /** Set once bulk fetch has read any of it. */
  public volatile boolean bulkFetched;

  /** Whether bulk fetch is reading it through, because that is quicker than following its hints. */
  public volatile boolean swept;

  /** What the layer that chooses strategies keeps with it. */
  public volatile @Nullable Object record;

  // The latest reads from the cache that touched each other. A race costs one event more or less.
  public long readRunStart;
  public long readRunEnd;

  /** How many sequences that are not guesses refer to it. */
  public volatile int foretellers;

  /** How many of those are disclosures. */
  public volatile int disclosers;

  /** Reads in a row that hit without a prefetch. Written under the cache's lock. */
  private volatile int readsAtHand;

  // The cache's lock guards the rest.

  /** The sequences of hints that refer to it. */
  public final List<Claim> claims = new ArrayList<>(0);

  /** The head of the list of its blocks. */
  public @Nullable Block firstBlock;

  /** Its reads that are queued or in flight, in runs of neighbours. */
  public final Runs runs;

  /** How many of its fetches have not ended. */
  public int fetches;

  /** Its fetches that have failed in a row. */
  public int failures;

  /** The blocks that the application has got through since it was last closed. */
  public final Pace pace = new Pace();

  /** Its blocks that hints have fetched and that still await their read. */
  public int blocksAhead;

  /** Whether its latest read followed a hint that was no guess, fetched in time or not. */
  public boolean onTrack;

  /** Where the latest read that was judged quick or slow began. */
  private long lastJudgedOffset = Long.MAX_VALUE;

  /** The block of the latest access. Small reads within it count as one access. */
  public long lastBlock = -1;

  public CachedFile(long id, Device device, FileSource source, Landing landing, long size) {
    this.id = id;
    this.device = device;
    this.source = source;
    this.landing = landing;
    this.size = size;
    runs = new Runs(device);
  }

  /** Its size in bytes. */
  public long size() {
    return size;
  }

  /** Where its blocks land. */
  public Landing landing() {
    return landing;
  }

  /** The device that holds it. */
  public Device device() {
    return device;
  }

  /** Where its bytes come from. */
  public FileSource source() {
    return source;
  }

  /** Whether a {@link Tier} may hold some of its blocks. */
  public boolean hasTier() {
    return tier != null;
  }

  /** Whether a newer version, or none, has taken its place. */
  public boolean isRetired() {
    return retired;
  }

  /** Whether its reads come from memory anyway, so that nothing should be fetched or kept. */
  public boolean isWarm() {
    return warmth.isWarm() || (!stalled && device.warmth().isWarm());
  }

  /** Whether disclosed or speculated hints refer to it, which need to see all of its reads. */
  public boolean isForetold() {
    return foretellers > 0;
  }

  /** Notes that the application's own read of it was slow, so it is not warm after all. */
  public void stalled() {
    recordRead(true, Long.MAX_VALUE);
  }

  /** Follows a file that grows or shrinks. Only the kernel can hold the blocks of such a file. */
  public void resize(long bytes) {
    if (landing != Landing.KERNEL) {
      throw new IllegalStateException("a file that is answered from memory has one size");
    }
    size = bytes;
  }

  /** Whether a prefetch could do any good. */
  public boolean isPrefetchable() {
    return !retired
        && failures < FAILURES_TOLERATED
        && (landing == Landing.JVM || device.keepsPages());
  }

  /**
   * Records whether a read that the kernel answered was slow. A quick one just beyond the last is
   * no sign of a warm file, since readahead makes it quick on any storage.
   */
  public void recordRead(boolean slow, long offset) {
    boolean readAhead =
        offset > lastJudgedOffset
            && offset >> READAHEAD_SHIFT == lastJudgedOffset >> READAHEAD_SHIFT;
    lastJudgedOffset = offset;
    if (slow || !readAhead) {
      stalled |= slow;
      warmth.record(!slow);
      device.warmth().record(!slow);
    }
  }

  /** Records whether a read hit without a prefetch. */
  public void recordAtHand(boolean atHand) {
    int before = readsAtHand;
    readsAtHand = atHand ? Math.min(AT_HAND_READS, before + 1) : 0;
  }

  /** Whether its reads have long been finding their blocks without anyone's help. */
  public boolean isAllAtHand() {
    return readsAtHand == AT_HAND_READS;
  }

  /** Whether the program itself has said what it will read of it. */
  public boolean isDisclosed() {
    return disclosers > 0;
  }
}
