package dev.tipjar.cache;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Pace;
import dev.tipjar.cache.device.Warmth;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One version of one file. When the file changes, its owner retires this object and registers
 * another, so a block can never be mistaken for one of a different version.
 */
public final class CachedFile {
  private static final int FAILURES_TOLERATED = 4;

  /** With this share of storage reads foreseen, hints are doing the job. */
  private static final float MOSTLY = 0.8f;

  private static final int FORESEEN_MEMORY = 16;

  private static final int AT_HAND_READS = 256;

  final long id;
  final Device device;
  final FileSource source;
  final Warmth warmth = new Warmth();
  private final Landing landing;
  private volatile long size;
  volatile boolean retired;

  /** Set before anyone else sees the file. */
  @Nullable Tier tier;

  /** Set once a read of it has reached storage, after which its own warmth counts. */
  volatile boolean stalled;

  /** Set once bulk fetch has read any of it. */
  volatile boolean bulkFetched;

  /**
   * Not null while bulk fetch reads it through because that is quicker than following its hints.
   */
  volatile @Nullable Sweep sweep;

  /** How long its reads have waited since its last sweep ended. A lost update does no harm. */
  long stalledSinceSweepNanos;

  /** How many sequences that are not guesses refer to it. */
  volatile int foretellers;

  /** How many of those are disclosures. */
  volatile int disclosers;

  /** Reads in a row that hit without a prefetch. Written under the cache's lock. */
  private volatile int readsAtHand;

  // The cache's lock guards the rest.
  final List<HintTarget> targets = new ArrayList<>(0);
  @Nullable Block firstBlock;

  /** Those that have a read queued or in flight. */
  final List<Run> runs = new ArrayList<>(0);

  /** Where the last run to finish ended, and whether it had a descriptor of its own. */
  long lastRunEnd = -1;

  boolean lastRunApart;
  int fetches;
  int failures;

  /** The blocks that the application has got through since it was last closed. */
  final Pace pace = new Pace();

  /** Its blocks that hints have fetched and that still await their read. */
  int blocksAhead;

  /** The account of its misses, once it has had one. */
  @Nullable BulkSpan bulk;

  /** Whether a sweep has failed it: the bytes had nowhere to stay, or a read waited in vain. */
  boolean cannotBeSwept;

  /** Of its recent reads that needed storage, the share that a hint had foreseen. */
  private float foreseenShare;

  /** Whether its latest read followed a hint that was no guess, fetched in time or not. */
  boolean onTrack;

  /** How long the application was last held up to find hints, and the reads foreseen since. */
  long heldNanos;

  int foreseenSinceHeld;

  /** The block of the latest access. Small reads within it count as one access. */
  long lastBlock = -1;

  CachedFile(long id, Device device, FileSource source, Landing landing, long size) {
    this.id = id;
    this.device = device;
    this.source = source;
    this.landing = landing;
    this.size = size;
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
    recordRead(true);
  }

  /** Follows a file that grows or shrinks. Only the kernel can hold the blocks of such a file. */
  public void resize(long bytes) {
    if (landing != Landing.KERNEL) {
      throw new IllegalStateException("a file that is answered from memory has one size");
    }
    size = bytes;
  }

  /** Whether a prefetch could do any good. */
  boolean isPrefetchable() {
    return !retired
        && failures < FAILURES_TOLERATED
        && (landing == Landing.JVM || device.keepsPages());
  }

  void recordRead(boolean slow) {
    stalled |= slow;
    warmth.record(!slow);
    device.warmth().record(!slow);
  }

  void recordAtHand(boolean atHand) {
    int before = readsAtHand;
    readsAtHand = atHand ? Math.min(AT_HAND_READS, before + 1) : 0;
  }

  /** Whether its reads have long been finding their blocks without anyone's help. */
  boolean isAllAtHand() {
    return readsAtHand == AT_HAND_READS;
  }

  void recordForeseen(boolean foreseen) {
    foreseenSinceHeld += foreseen && heldNanos > 0 ? 1 : 0;
    foreseenShare += ((foreseen ? 1 : 0) - foreseenShare) / FORESEEN_MEMORY;
  }

  boolean isMostlyForeseen() {
    return foreseenShare >= MOSTLY;
  }

  /** Whether the program itself has said what it will read of it. */
  public boolean isDisclosed() {
    return disclosers > 0;
  }
}
