package dev.tipjar.cache.device;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The queues of one volume. Devices share nothing, so one that is stuck holds up only its own
 * reads.
 *
 * <p>With a known geometry each disk has a queue, served in C-SCAN order while fewer than two reads
 * are outstanding there, as in TIP's section 6. Everything else shares one queue whose depth is
 * found by measurement. A demand read never waits: the application's thread performs it.
 *
 * <p>The cache's lock guards all but {@link #warmth} and {@link #keepsPages}.
 */
public final class Device {

  /** TIP's figure: one being served, and one ready to follow it. */
  private static final int OUTSTANDING_PER_DISK = 2;

  /** Enough queued reads that random ones rarely leave a disk idle. */
  private static final int QUEUED_PER_DISK = 24;

  /** Each read in flight holds a staging buffer of its size, outside the cache's budget. */
  private static final long MAX_BYTES_IN_FLIGHT = 8 << 20;

  /**
   * A demand skips our queue but not the device's own, which is as long as our depth. So while
   * demands keep coming, the last few percent of throughput are given up for their latency.
   */
  private static final int DEPTH_BESIDE_DEMANDS = 32;

  /** Each demand adds this much pressure, and each finished read takes one away. */
  private static final int PRESSURE_PER_DEMAND = 128;

  /** A delay can make a reread look slow, but hardly so many in a row. */
  private static final int LOST_PAGES_TOLERATED = 6;

  // A trial that fails wastes a horizon of reads, so they become rare.
  private static final int FEWEST_MISSES_BETWEEN_TRIALS = 16;
  private static final int MOST_MISSES_BETWEEN_TRIALS = 1024;

  private final String name;
  private final @Nullable Geometry geometry;
  private final Lane shared = new Lane(false);
  private final Lane[] disks;
  private final DepthTuner tuner = new DepthTuner();
  private final SerialReadTrial order = new SerialReadTrial();
  private final Timings timings = new Timings();
  private final Bandwidth bandwidth = new Bandwidth();
  private final Warmth warmth = new Warmth();
  private final Pace pace = new Pace();
  private final RunWindow runWindow = new RunWindow();
  private final DescriptorTrial descriptors = new DescriptorTrial();
  private boolean measuresDescriptors;
  private volatile int lostPages;
  private volatile boolean mayKeepPages = true;
  private volatile boolean lastRereadWasQuick;
  private long serial;
  private int queued;
  private int queuedOnDisks;
  private int inFlight;
  private int prefetchesInFlight;
  private int peakInFlight;
  private long bytesInFlight;
  private long reads;
  private int missesSinceTrial;
  private int missesBetweenTrials = FEWEST_MISSES_BETWEEN_TRIALS;
  private int nextDisk;
  private int demandPressure;

  /** What the layer that chooses strategies keeps with it. */
  public volatile @Nullable Object record;

  /** Creates the queues of a volume, whose geometry may be unknown. */
  public Device(String name, @Nullable Geometry geometry) {
    this.name = name;
    this.geometry = geometry;
    disks = new Lane[geometry == null ? 0 : geometry.disks()];
    for (int i = 0; i < disks.length; i++) {
      disks[i] = new Lane(true);
    }
  }

  /** The name that statistics give it. */
  public String name() {
    return name;
  }

  /** Its geometry, if known. */
  public @Nullable Geometry geometry() {
    return geometry;
  }

  /** Its measured timings. */
  public Timings timings() {
    return timings;
  }

  /** What large reads get out of it. */
  public Bandwidth bandwidth() {
    return bandwidth;
  }

  /** Starts measuring {@link #runWindow} and {@link #descriptors}, unless its disks are known. */
  public void measureDescriptors() {
    measuresDescriptors = geometry == null;
  }

  /** Whether {@link #runWindow} and {@link #descriptors} apply to it. */
  public boolean measuresDescriptors() {
    return measuresDescriptors;
  }

  /** How many neighbouring reads one descriptor bears at once. */
  public RunWindow runWindow() {
    return runWindow;
  }

  /** Whether scattered reads should each have a descriptor. */
  public DescriptorTrial descriptors() {
    return descriptors;
  }

  /** How fast the application gets through its blocks, in all files together. */
  public Pace pace() {
    return pace;
  }

  /** Whether its recent reads came from memory. */
  public Warmth warmth() {
    return warmth;
  }

  /** False once the kernel has shown that it does not keep what is read from this volume. */
  public boolean keepsPages() {
    return mayKeepPages && lostPages < LOST_PAGES_TOLERATED;
  }

  /** Whether {@link #keepsPages} has been shown, and is more than a hope. */
  public boolean hasKeptPages() {
    return mayKeepPages && lastRereadWasQuick;
  }

  /** Spares it the trials of {@link #keepsPages}, when the mount's options give the answer. */
  public void neverKeepsPages() {
    mayKeepPages = false;
  }

  /** Records whether bytes that had just been read were quick to read again. */
  public void recordReread(boolean quick) {
    // A benign race: a lost update delays the verdict by one read.
    int lost = lostPages;
    if (quick != lastRereadWasQuick) {
      lastRereadWasQuick = quick;
    }
    if (!quick || lost > 0) {
      lostPages = quick ? 0 : Math.min(LOST_PAGES_TOLERATED, lost + 1);
    }
  }

  /**
   * Records a read that the kernel had to fetch. Now and then this lifts the verdict of {@link
   * #keepsPages} for one more trial, since a changed file or a shortage of memory can bring it
   * about too.
   */
  public void recordKernelMiss(long nanos, int bytes) {
    timings.recordFetch(nanos, bytes);
    if (inFlight == 0) {
      timings.recordLone(nanos, bytes);
    }
    recordDemand();
    if (!keepsPages() && ++missesSinceTrial >= missesBetweenTrials) {
      missesSinceTrial = 0;
      missesBetweenTrials = Math.min(MOST_MISSES_BETWEEN_TRIALS, 4 * missesBetweenTrials);
      lostPages = LOST_PAGES_TOLERATED - 1;
    }
  }

  /** How many reads it is thought to serve at once. */
  public int depth() {
    return disks.length > 0 ? disks.length * OUTSTANDING_PER_DISK : tuner.depth();
  }

  /** Starts the search for the best depth from this one. */
  public void assumeDepth(int depth) {
    tuner.startAt(depth);
  }

  /** The reads that have finished. */
  public long reads() {
    return reads;
  }

  /** The reads that are queued or in flight. */
  public int pending() {
    return queued + inFlight;
  }

  /** The most reads that were ever in flight together. */
  public int peakInFlight() {
    return peakInFlight;
  }

  /** Whether queueing another prefetch could keep the device busier. */
  public boolean hasRoom() {
    return queued - queuedOnDisks < tuner.depth()
        && queuedOnDisks <= disks.length * QUEUED_PER_DISK;
  }

  /** Whether a large read could start now without holding up a queued one. */
  public boolean isFreeForLargeRead(int depthLimit) {
    return queued == 0 && !isFull(depthLimit) && bandwidth.hasRoom();
  }

  /** Queues a read. One that the application is already waiting for goes ahead of prefetches. */
  public void enqueue(Request request, boolean demand) {
    Lane lane = place(request);
    lane.add(request, demand);
    setQueued(request, true);
  }

  /** Takes the next read that may start, leaving it to the caller to start or drop it. */
  public @Nullable Request poll(int depthLimit) {
    if (queued == 0 || isFull(depthLimit)) {
      return null;
    }
    Request next = shared.outstanding < sharedDepth() ? shared.poll() : null;
    for (int tried = 0; next == null && tried < disks.length; tried++) {
      Lane disk = disks[nextDisk];
      nextDisk = (nextDisk + 1) % disks.length;
      next = disk.outstanding < OUTSTANDING_PER_DISK ? disk.poll() : null;
    }
    if (next != null) {
      setQueued(next, false);
    }
    return next;
  }

  /** Whether any read is queued. */
  public boolean hasQueued() {
    return queued > 0;
  }

  /** Counts a read as outstanding, taking it from its queue if it is in one. */
  public void start(Request request) {
    Lane lane = place(request);
    if (request.queued) {
      lane.remove(request);
      setQueued(request, false);
    }
    lane.outstanding++;
    request.startedAlone = inFlight == 0;
    bytesInFlight += request.length;
    prefetchesInFlight += request.prefetch ? 1 : 0;
    peakInFlight = Math.max(peakInFlight, ++inFlight);
  }

  /**
   * Counts a read as finished. Only one that {@code reachedStorage} says anything of the device.
   */
  public void finish(Request request, long nanos, boolean reachedStorage) {
    Lane lane = Objects.requireNonNull(request.lane);
    if (reachedStorage) {
      timings.recordFetch(nanos, request.length);
      if (request.startedAlone) {
        timings.recordLone(nanos, request.length);
      }
      if (lane == shared && sharedDepth() == tuner.depth() && !order.isSerial()) {
        tuner.record(request.length, nanos, shared.outstanding, queued > queuedOnDisks);
      }
    }
    lane.outstanding--;
    bytesInFlight -= request.length;
    prefetchesInFlight -= request.prefetch ? 1 : 0;
    inFlight--;
    reads++;
    demandPressure = Math.max(0, demandPressure - 1);
  }

  /** Notes when a read that reached storage ended. Call it before {@link #finish}. */
  public void recordEnd(Request request, long nanos, long now) {
    order.record(request.length, nanos, inFlight, now);
  }

  /** Notes that the application had to make a read that nobody had foreseen. */
  public void recordDemand() {
    demandPressure = Math.min(2 * PRESSURE_PER_DEMAND, demandPressure + PRESSURE_PER_DEMAND);
  }

  private boolean isFull(int depthLimit) {
    return inFlight >= depthLimit
        || bytesInFlight >= MAX_BYTES_IN_FLIGHT
        || (prefetchesInFlight > 0 && order.isSerial());
  }

  private int sharedDepth() {
    return demandPressure > PRESSURE_PER_DEMAND / 2
        ? Math.min(DEPTH_BESIDE_DEMANDS, tuner.depth())
        : tuner.depth();
  }

  private Lane place(Request request) {
    Lane lane = request.lane;
    if (lane == null) {
      lane =
          geometry != null && geometry.spreads(request.fileBytes())
              ? disks[geometry.diskOf(request.offset)]
              : shared;
      request.lane = lane;
      request.serial = serial++;
    }
    return lane;
  }

  private void setQueued(Request request, boolean isQueued) {
    int change = isQueued ? 1 : -1;
    request.queued = isQueued;
    queued += change;
    queuedOnDisks += request.lane == shared ? 0 : change;
  }
}
