package dev.tipjar.cache.strategy;

import dev.tipjar.cache.device.RunWindow;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.hints.ReadFollower;
import dev.tipjar.cache.io.Fetch;
import dev.tipjar.cache.io.Fetcher;
import dev.tipjar.cache.plan.Planner;
import dev.tipjar.cache.plan.Range;
import dev.tipjar.cache.plan.RangePlanner;
import dev.tipjar.cache.plan.Sweep;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.threads.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Puts each file into a {@link Strategy}. Its one currency is the program's time: stall saved, less
 * the agent's own time, less a price for bytes. After each read it asks, in this order:
 *
 * <ol>
 *   <li><i>Is the file being read on and on in order?</i> Then it is streamed, unless the mount has
 *       shown that such reads do as well unaided.
 *   <li><i>Would fetching it, or a part, take less than its reads are going to lose?</i> Then it is
 *       fetched in bulk. Bytes are free while nothing else helps, and dearer the better hints do.
 *   <li><i>Has following reads on its mount saved what it has cost?</i> Then hints are followed.
 *       Otherwise the file is only watched, until the account allows another try. So is one that
 *       has been fetched whole.
 * </ol>
 *
 * <p>Searching for hints, as speculation does, is paid from one account for the whole process. Both
 * kinds of account also receive a small share of the time that the program stalls, which bounds
 * what help that never works can cost.
 *
 * <p>The cache's lock guards it, except where a method says otherwise.
 */
public final class Chooser {
  /** Each account gets this part of the stall, so both together stay within 3% of a run. */
  private static final int STALL_PER_ALLOWANCE = 64;

  /** About what a first search takes, with cold code, in a library of many classes. */
  private static final long SEARCH_ALLOWANCE_NANOS = 250_000_000;

  /** A search beside a stalled thread delays it only when they meet on one processor. */
  private static final int SEARCH_PER_DELAY = 4;

  /** What a source that is still getting ready is expected to leave of the stall. */
  private static final double SHARE_LEFT_BY_NEW_HINTS = 0.1;

  /**
   * Hints that leave this much are not doing the job, and bytes are free. Below it the share of the
   * loss that counts falls with the square, so that good hints are hardly ever displaced.
   */
  private static final double SHARE_LEFT_BY_POOR_HINTS = 1.0 / 3;

  /** Bytes are also free once this share of a file has been read, since few would be wasted. */
  private static final double DENSE_SHARE = 0.25;

  /**
   * Getting a search ready takes longer than this, so a first file that takes less to fetch is not
   * worth waiting with. A second shows that the search will be of use again and again.
   */
  private static final long GETTING_READY_NANOS = 100_000_000;

  /** A file's head and its index take a stall each. More suggest that it is read all over. */
  private static final int STALLS_OF_ANY_FILE = 2;

  /** Where guesses foresee about this many reads for each miss, a search would find little. */
  private static final int CONVINCING_GUESSES = 16;

  private final Settings settings;
  private final Clock clock;
  private final RangePlanner ranges;
  private final Fetcher fetcher;
  private final Planner planner;
  private final ReadFollower follower;
  private final HintSource streamSource;
  private final HintSource bulkSource;
  private final BulkOffers offers;
  private final Account searching = new Account(SEARCH_ALLOWANCE_NANOS);
  private @Nullable StrategyLog log;
  private @Nullable FileRecord lastSearched;
  private long hintsDueNanos;

  /** Creates one whose streams and bulk fetches count for the given sources. */
  public Chooser(
      Settings settings,
      Clock clock,
      RangePlanner ranges,
      Fetcher fetcher,
      Planner planner,
      ReadFollower follower,
      HintSource streamSource,
      HintSource bulkSource) {
    this.settings = settings;
    this.clock = clock;
    this.ranges = ranges;
    this.fetcher = fetcher;
    this.planner = planner;
    this.follower = follower;
    this.streamSource = streamSource;
    this.bulkSource = bulkSource;
    offers = new BulkOffers(ranges, bulkSource, settings.blockShift());
    hintsDueNanos = clock.nanos();
  }

  /** The strategy that a file is in. Needs no lock. */
  public static Strategy strategyOf(CachedFile file) {
    FileRecord record = FileRecord.of(file);
    if (record != null) {
      return record.strategy;
    }
    // Hints that have fetched for it must hear whether they were right. Without the lock these
    // fields may be out of date, which can change how a read is helped but not its bytes.
    boolean hinted = file.firstBlock != null || file.isForetold();
    return !hinted && file.device.record instanceof MountRecord mount && mount.watchesNewFiles
        ? Strategy.WATCH
        : Strategy.FOLLOW_HINTS;
  }

  /** The sweep that is reading a file, if any. */
  public static @Nullable Sweep sweepOf(CachedFile file) {
    FileRecord record = FileRecord.of(file);
    return record != null && record.bulk instanceof Sweep sweep && sweep.isRunning() ? sweep : null;
  }

  /** Sets who hears of its choices. */
  public void logTo(StrategyLog listener) {
    log = listener;
  }

  /**
   * Books a read that has ended, and chooses again for its file.
   *
   * @param foreseenBy the source whose hint had fetched its bytes, if any
   */
  public void hear(ReadEvent read, @Nullable HintSource foreseenBy) {
    CachedFile file = read.file();
    boolean stalled = read.outcome() != Outcome.HIT && settings.isSlow(read.nanos(), read.length());
    if (file.record == null && !stalled && foreseenBy == null) {
      return;
    }
    FileRecord record = recordOf(file);
    long lostNanos = stalled ? record.mount.lostBy(read) : 0;
    book(record, read, lostNanos, foreseenBy);
    InOrderRun run = record.runOf(read, settings.blockBytes());
    if (run.isLong() && mayStream(read)) {
      choose(record, forLongRun(record, run, read));
      return;
    }
    run.stopStream();
    if (stalled && !run.isLong()) {
      offers.afterStall(record, read, lostNanos, shareForTime(record));
    }
    choose(record, forScatteredReads(record));
  }

  /**
   * Hears that a prefetch has ended, before the planner can start a trial that a sweep would spare.
   */
  public void fetched(Fetch fetch) {
    FileRecord record = FileRecord.of(fetch.file);
    if (record != null && fetch.blocks.length > 0) {
      offers.weighSweep(record, fetch.offset, clock.nanos());
    }
  }

  /** Books time that the cache's own work added to a miss. */
  public void spentFollowing(CachedFile file, long nanos) {
    // Anything near a stall in length was a pause of the JVM.
    long most = (long) file.device.timings().loneNanos() / 4;
    MountRecord.of(file.device).account.add(-Math.min(nanos, most));
  }

  /** Whether a search for hints for a file could pay. Needs no lock. */
  public boolean maySearch(CachedFile file) {
    FileRecord record = FileRecord.of(file);
    return searching.isOpen() && (record == null || record.wantsHints);
  }

  /** Books time for which a search held up a read of a file. */
  public void heldForSearch(CachedFile file, long nanos) {
    searching.add(-nanos);
    lastSearched = recordOf(file);
    lastSearched.searchNanos += nanos;
  }

  /** Books processor time that a search took on a thread of its own. */
  public void spentSearching(long nanos) {
    searching.add(-nanos / SEARCH_PER_DELAY);
    if (lastSearched != null) {
      lastSearched.searchNanos += nanos / SEARCH_PER_DELAY;
    }
  }

  /**
   * Hears that a source expects its first hints within so long; with 0, that it has had its try.
   */
  public void expectHintsWithin(long nanos) {
    hintsDueNanos = clock.nanos() + nanos;
  }

  /** Hears what reads of a file took before the cache saw them. */
  public void recordUnaided(CachedFile file, long bytes, long calls, long nanos) {
    // Less than a few windows of readahead was most likely not read in order.
    if (bytes >= MountRecord.UNAIDED_SAMPLE_BYTES) {
      MountRecord.of(file.device).recordInOrder(false, bytes, nanos);
      file.device.runWindow().recordUnaided(bytes, calls, nanos, true);
    }
  }

  private void book(
      FileRecord record, ReadEvent read, long lostNanos, @Nullable HintSource foreseenBy) {
    long sparedNanos = Math.max(0, (long) record.file.device.timings().loneNanos() - read.nanos());
    long savedNanos = foreseenBy == null ? 0 : sparedNanos;
    // A block that was merely kept has spared a stall too, but is no credit to the hints.
    boolean helped = foreseenBy != null || read.outcome() == Outcome.HIT;
    record.mount.account.add((helped ? sparedNanos : 0) + lostNanos / STALL_PER_ALLOWANCE);
    boolean searchedFor = foreseenBy != null && foreseenBy.isForetelling();
    searching.add((searchedFor ? savedNanos : 0) + lostNanos / STALL_PER_ALLOWANCE);
    if (lostNanos > 0 || foreseenBy != null) {
      record.recent.add(lostNanos + record.searchNanos, savedNanos);
      record.rent.pay(lostNanos, record.searchNanos);
      record.lostSinceSweepNanos = record.file.swept ? 0 : record.lostSinceSweepNanos + lostNanos;
      record.searchNanos = 0;
      record.neededBytes += read.length() + settings.blockBytes();
      record.mount.latest = record.recent;
      int guessed = record.guessedReads;
      boolean byGuess = foreseenBy != null && foreseenBy.isGuess();
      record.guessedReads =
          byGuess
              ? Math.min(4 * CONVINCING_GUESSES, guessed + 1)
              : read.outcome() == Outcome.MISS ? guessed / 2 : guessed;
    }
  }

  /** Reads of less than a block gain more from the JVM's cache, which spares their system calls. */
  private boolean mayStream(ReadEvent read) {
    CachedFile file = read.file();
    return read.length() / read.calls() >= settings.blockBytes()
        && !file.onTrack
        && !planner.isLinear()
        && !mustSeeEveryRead(file)
        && ranges.mayRead(file, streamSource, false);
  }

  private Strategy forLongRun(FileRecord record, InOrderRun run, ReadEvent read) {
    CachedFile file = record.file;
    RunWindow window = file.device.runWindow();
    // A read that passed by would overtake the few fetches that a test lets out.
    boolean onTrial = file.device.measuresDescriptors() && window.isTesting();
    if (!onTrial) {
      record.mount.recordInOrder(
          record.strategy != Strategy.WATCH, record.advancedBytes, read.nanos());
    }
    if (record.strategy == Strategy.WATCH && file.device.measuresDescriptors()) {
      window.recordUnaided(
          record.advancedBytes, 1, read.nanos(), settings.isSlow(read.nanos(), read.length()));
      fetcher.probeIfWanted(file);
    }
    if (window.isLeftToClient() || record.mount.inOrderNeedsNoHelp()) {
      run.stopStream();
      return Strategy.WATCH;
    } else if (onTrial) {
      run.stopStream();
      return Strategy.FOLLOW_HINTS;
    }
    return run.lead(read, record.advancedBytes, streamSource, ranges, settings.blockShift())
        ? Strategy.STREAM
        : Strategy.FOLLOW_HINTS;
  }

  private Strategy forScatteredReads(FileRecord record) {
    if (record.isBeingFetched()) {
      return Strategy.FETCH_IN_BULK;
    }
    boolean mayWatch = !record.file.onTrack && !mustSeeEveryRead(record.file);
    record.mount.watchesNewFiles = mayWatch && !record.mount.account.isOpen();
    return record.mount.watchesNewFiles || (mayWatch && record.rent.isAtHand())
        ? Strategy.WATCH
        : Strategy.FOLLOW_HINTS;
  }

  /** The share of a file's expected loss that is left for the time of a bulk fetch. */
  private double shareForTime(FileRecord record) {
    boolean hintsAreComing = clock.nanos() - hintsDueNanos < 0;
    if (hintsAreComing && isQuickFirstFetch(record.rent)) {
      return 1;
    }
    double left = Math.min(record.recent.shareLeft(), hintsAreComing ? SHARE_LEFT_BY_NEW_HINTS : 1);
    double dense = record.neededBytes / (DENSE_SHARE * Math.max(1, record.file.size()));
    return Math.min(1, Math.pow(Math.max(left / SHARE_LEFT_BY_POOR_HINTS, dense), 2));
  }

  private boolean isQuickFirstFetch(Rent whole) {
    return whole.rounds == 0
        && fetcher.bulkBytes() == whole.range.fetchedBytes()
        && whole.range.fitsIn(GETTING_READY_NANOS);
  }

  /** Hints are of no use for a file that other help covers, or is about to. */
  private boolean wantsHints(FileRecord record, Strategy strategy) {
    Rent whole = record.rent;
    return strategy != Strategy.FETCH_IN_BULK
        && strategy != Strategy.STREAM
        && record.guessedReads < CONVINCING_GUESSES
        && !whole.isAtHand()
        && !(whole.misses > STALLS_OF_ANY_FILE
            && isQuickFirstFetch(whole)
            && ranges.mayRead(record.file, bulkSource, true)
            && shareForTime(record) >= 1);
  }

  /** A recorder, a tier or a threshold of zero rules out letting reads pass by. */
  private boolean mustSeeEveryRead(CachedFile file) {
    return follower.hasRecorders() || file.tier != null || settings.slowNanos() == 0;
  }

  private void choose(FileRecord record, Strategy strategy) {
    record.wantsHints = wantsHints(record, strategy);
    if (record.hasBeenChosenFor && strategy == record.strategy) {
      return;
    }
    record.hasBeenChosenFor = true;
    record.strategy = strategy;
    record.recent.isCutShort |= strategy == Strategy.FETCH_IN_BULK;
    if (log != null && log.isWanted()) {
      Range bulk = record.bulk;
      String fetch = strategy == Strategy.FETCH_IN_BULK && bulk != null ? "; " + bulk : "";
      log.chosen(
          record.file,
          strategy,
          record.recent
              + "; "
              + record.mount
              + ", and that for searching "
              + searching.balanceNanos() / 1000
              + " us"
              + fetch);
    }
  }

  private FileRecord recordOf(CachedFile file) {
    FileRecord record = FileRecord.of(file);
    if (record == null) {
      record = new FileRecord(file, bulkSource);
      file.record = record;
    }
    return record;
  }
}
