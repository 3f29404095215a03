package dev.tipjar.cache.plan;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Geometry;
import dev.tipjar.cache.hints.HintList;
import dev.tipjar.cache.hints.HintTarget;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.hints.Sequences;
import dev.tipjar.cache.io.Fetch;
import dev.tipjar.cache.io.FetchQueue;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.Victim;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Task;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns hints into queued fetches. Four things bound a sequence: the policy's reach, which is about
 * time and buffers; its source's allowance, which is about wasted bytes; the program's {@link
 * Pace}, which is about bytes going out of date; and room in the device's queue, so that no buffer
 * is tied up by a read that could not start anyway. The cache's lock guards it.
 */
public final class Planner {
  /** Each file ahead of the application may hold a descriptor. */
  private static final int MAX_FILES_AHEAD = 64;

  enum Step {
    /** A fetch was queued. */
    FETCHED,
    /** Nothing to do until the sequence moves or grows. */
    SATISFIED,
    /** Waiting for a buffer or for the device. */
    BLOCKED
  }

  private final Buffers buffers;
  private final Sequences sequences;
  private final FetchQueue fetches;
  private final Counters counters;
  private final FileResolver resolver;
  private final Reach bounds;
  private final List<Sequence> candidates;
  private final List<Sequence> blocked = new ArrayList<>();
  private Policy policy;
  private boolean linear;

  /** Null unless files can have a tier. */
  private @Nullable TierPlanner tiers;

  /** Creates one under TIP's policy. */
  public Planner(
      Buffers buffers,
      Sequences sequences,
      FetchQueue fetches,
      Counters counters,
      FileResolver resolver,
      Reach bounds) {
    this.buffers = buffers;
    this.sequences = sequences;
    this.fetches = fetches;
    this.counters = counters;
    this.resolver = resolver;
    this.bounds = bounds;
    candidates = sequences.changed();
    policy = PolicyKind.TIP.create(buffers, counters, fetches, bounds);
    buffers.valueBy(policy);
  }

  /** Changes the policy. */
  public void setPolicy(PolicyKind kind) {
    policy = kind.create(buffers, counters, fetches, bounds);
    buffers.valueBy(policy);
  }

  /** Sets the linear limit of Cortes and Labarta: one guessed block of a file at a time. */
  public void setLinear(boolean limited) {
    linear = limited;
  }

  /** Whether the linear limit is set. */
  public boolean isLinear() {
    return linear;
  }

  /** Starts planning for the files that have a tier. */
  public void useTiers(Clock clock) {
    tiers = new TierPlanner(this, buffers, fetches, counters, clock);
    buffers.reportTo(tiers);
  }

  /** The most blocks ahead that the policy would fetch on a device. */
  public long reach(Device device) {
    return policy.reach(device);
  }

  /** Hears that a fetch has ended, whose timing may have moved the horizon of its sequence. */
  public void fetched(Fetch fetch) {
    if (fetch.blocks.length > 0 && fetch.blocks[0].fetchedFor instanceof Sequence sequence) {
      sequences.markChanged(sequence);
    }
  }

  /** Whether a sequence may have something to fetch. */
  public boolean hasWork() {
    return !candidates.isEmpty();
  }

  /** How many more hinted blocks of a sequence could be put to use now, were they in a file. */
  public long wantedBlocks(Sequence sequence, CachedFile file) {
    long lookahead = lookahead(sequence, file);
    return Math.max(1, lookahead + Math.min(lookahead, buffers.fetchBlocks()))
        - sequence.unreadBlocks();
  }

  /** How many blocks past its cursor a sequence may prefetch now. */
  long lookahead(Sequence sequence, CachedFile file) {
    long staged = file.tier == null ? 0 : file.tier.reachBytes() >> buffers.blockShift;
    long reach = Math.max(staged, policy.reach(sequence, file.device));
    // Disclosed hints cost nothing to make, so only what is fetched for them needs a bound.
    return sequence.source.isDisclosure()
        ? reach
        : Math.min(reach, sequence.source.allowance(sequence.run));
  }

  /** Queues all that is worth fetching, and adds look-ups of names to the tasks. */
  public void plan(List<Task> tasks) {
    while (!candidates.isEmpty()) {
      Sequence sequence = neediest();
      Step step = sequence.source.isEnabled() ? pullOrStep(sequence, tasks) : Step.SATISFIED;
      if (step == Step.BLOCKED) {
        candidates.remove(sequence);
        blocked.add(sequence);
      } else if (step == Step.SATISFIED) {
        candidates.remove(sequence);
        sequence.awaitsPlanner = false;
      }
    }
    candidates.addAll(blocked);
    blocked.clear();
  }

  /** The sequence with the highest normalised benefit, which falls with the square of depth. */
  private Sequence neediest() {
    Sequence best = candidates.get(0);
    double highest = 0;
    for (int i = 0; candidates.size() > 1 && i < candidates.size(); i++) {
      Sequence sequence = candidates.get(i);
      double depth = Math.max(0, sequence.scan - sequence.cursor) + 1.0;
      double benefit = sequence.weight() / (depth * depth);
      if (benefit > highest) {
        best = sequence;
        highest = benefit;
      }
    }
    return best;
  }

  private Step pullOrStep(Sequence sequence, List<Task> tasks) {
    TierPlanner tiers = this.tiers;
    if (tiers == null) {
      return step(sequence, tasks);
    }
    if (tiers.pull(sequence) == Step.FETCHED) {
      return Step.FETCHED;
    }
    Step step = step(sequence, tasks);
    // The scan may have passed more blocks that the tier holds.
    Step pull = step == Step.FETCHED ? step : tiers.pull(sequence);
    return pull == Step.SATISFIED ? step : pull;
  }

  private Step step(Sequence sequence, List<Task> tasks) {
    HintList list = sequence.list;
    sequence.scan = Math.max(sequence.scan, sequence.cursor);
    while (sequence.scan < list.placedEnd()) {
      int index = list.indexAt(sequence.scan);
      HintTarget target = list.target(index);
      CachedFile file = target.file;
      if (file == null && !target.missing) {
        lookUp(target, tasks);
        return Step.SATISFIED;
      }
      Step step = file == null ? null : stepInRange(target, file, index);
      if (step != null) {
        return step;
      }
      sequence.scan = list.start(index + 1);
    }
    lookUpNextFiles(sequence, tasks);
    return Step.SATISFIED;
  }

  /** Returns null when the rest of the range needs nothing. */
  private @Nullable Step stepInRange(HintTarget target, CachedFile file, int index) {
    Sequence sequence = target.sequence;
    HintList list = sequence.list;
    long lookahead = lookahead(sequence, file);
    long limit = sequence.cursor + lookahead + sequence.slack;
    if (sequence.scan >= limit || (file.isWarm() && list.start(index + 1) > limit)) {
      return Step.SATISFIED;
    } else if (file.isWarm()) {
      sequence.passedWarm = true;
      return null;
    }
    long toBlock = list.firstBlock(index) - list.start(index);
    long end = Math.min(list.start(index + 1), buffers.blocksIn(file) - toBlock);
    for (; sequence.scan < end && file.isPrefetchable(); sequence.scan++) {
      if (sequence.scan >= limit) {
        return Step.SATISFIED;
      }
      Block block = buffers.table.get(file, sequence.scan + toBlock);
      if (block == null && tiers != null && file.tier != null) {
        Step dealt =
            tiers.deal(target, file, file.tier, sequence.scan + toBlock, end - sequence.scan);
        if (dealt != null) {
          return dealt;
        }
      } else if (block == null) {
        return fetch(target, file, sequence.scan + toBlock, lookahead);
      } else if (block.holder == null) {
        buffers.track(block, sequence, sequence.scan);
      }
    }
    return null;
  }

  Step fetch(HintTarget target, CachedFile file, long index, long lookahead) {
    Sequence sequence = target.sequence;
    boolean singly = linear && sequence.source.isGuess();
    if (hasUsedAllowance(sequence)) {
      return Step.SATISFIED;
    } else if (outrunsProgram(sequence, file, sequence.scan)) {
      // The reads of any sequence make room in a file that is being read.
      return file.pace.isKnown() ? Step.BLOCKED : Step.SATISFIED;
    } else if (!fetches.hasRoom(file.device)
        || !file.runs.mayBeginAt(index << buffers.blockShift)
        || file.swept
        || (singly && file.fetches > 0)) {
      return Step.BLOCKED;
    }
    long position = sequence.scan;
    Victim victim = buffers.cheapest();
    if (victim == null
        || doesHarm(sequence, position, victim)
        || !policy.prefetchesNow(sequence, position, file.device, victim)) {
      return Step.BLOCKED;
    }
    Block block = takeBuffer(sequence, position, victim, file, index);
    if (block == null) {
      return Step.BLOCKED;
    }
    ArrayDeque<Block> cluster = new ArrayDeque<>();
    cluster.add(block);
    for (int direction = 1; direction >= -1 && !singly; direction -= 2) {
      for (long next = index + direction;
          cluster.size() < buffers.fetchBlocks() && onSameDisk(file, index, next);
          next += direction) {
        Block neighbour = neighbour(target, file, next, lookahead);
        if (neighbour == null) {
          break;
        } else if (direction > 0) {
          cluster.addLast(neighbour);
        } else {
          cluster.addFirst(neighbour);
        }
      }
    }
    fetches.prefetch(cluster.toArray(new Block[0]));
    return Step.FETCHED;
  }

  /**
   * Informed clustering (TIP's section 5.4): a hinted neighbour joins a fetch if it would not be
   * ejected were it already here. Far beyond the lookahead it also needs an allowance to spare.
   */
  private @Nullable Block neighbour(
      HintTarget target, CachedFile file, long index, long lookahead) {
    Sequence sequence = target.sequence;
    if (index < 0 || index >= buffers.blocksIn(file) || buffers.table.get(file, index) != null) {
      return null;
    }
    if (tiers != null && tiers.isInTier(file, index)) {
      return null;
    }
    long use = sequence.nextUse(target, index);
    boolean near =
        use - sequence.cursor - sequence.slack
            < lookahead + Math.min(lookahead, buffers.fetchBlocks());
    boolean affordable =
        !sequence.source.isGuess()
            && sequence.unreadFetched() < sequence.source.allowance(sequence.run);
    if (use < 0 || !(near || affordable) || outrunsProgram(sequence, file, use)) {
      return null;
    }
    Victim victim = buffers.cheapest();
    if (victim == null
        || doesHarm(sequence, use, victim)
        || (victim.isHinted() && !policy.clustersOverHinted())
        || policy.ejectCost(sequence, use, file.device) <= victim.cost()) {
      return null;
    }
    return takeBuffer(sequence, use, victim, file, index);
  }

  private static boolean hasUsedAllowance(Sequence sequence) {
    return sequence.source.isDisclosure()
        && sequence.unreadFetched() >= sequence.source.allowance(sequence.run);
  }

  /**
   * Whether a block would wait for its read much longer than a second. All sequences share the pace
   * of a file that is being read. One that is not has only the pace of its whole device to go by.
   */
  private boolean outrunsProgram(Sequence sequence, CachedFile file, long position) {
    double latencyNanos = file.device.timings().diskNanos();
    if (sequence.source.isDisclosure() && file.source.isOpen()) {
      return false;
    } else if (file.pace.isKnown()) {
      long allowed = file.pace.allowance(latencyNanos);
      // Whoever came first, rightly or not, must not keep the others from their shares.
      return file.blocksAhead >= allowed
          && (long) sequence.unreadFetched() * file.claims.size() >= allowed;
    }
    return position - sequence.cursor >= file.device.pace().allowance(latencyNanos);
  }

  /** Cao's third rule: never eject a block to fetch one that is needed later. */
  static boolean doesHarm(Sequence sequence, long position, Victim victim) {
    return victim.accessesUntilUse() <= sequence.accessesUntil(position);
  }

  /** Gives a victim's buffer to a block that a sequence needs at a position. */
  @Nullable Block takeBuffer(
      Sequence sequence, long position, Victim victim, CachedFile file, long index) {
    Block block = buffers.take(victim, file, index);
    if (block != null) {
      buffers.track(block, sequence, position);
      block.setFetchedFor(sequence);
      block.source = sequence.source;

      sequence.source.prefetchedBlocks++;
    }
    return block;
  }

  private boolean onSameDisk(CachedFile file, long block, long other) {
    Geometry geometry = file.device.geometry();
    return geometry == null
        || geometry.disks() == 1
        || (block << buffers.blockShift) / geometry.stripeBytes()
            == (other << buffers.blockShift) / geometry.stripeBytes();
  }

  /** Looks up, in parallel, the files whose ranges come next. */
  private void lookUpNextFiles(Sequence sequence, List<Task> tasks) {
    HintList list = sequence.list;
    long allowed = Math.max(1, sequence.source.allowance(sequence.run)) + sequence.slack;
    long mostFiles = Math.min(MAX_FILES_AHEAD, sequence.filePace.allowance(0));
    int end = Math.min(list.size(), list.placed() + 16 * MAX_FILES_AHEAD);
    for (int i = list.placed(); i < end && list.start(i) - sequence.cursor < allowed; i++) {
      if (sequence.filesAhead >= mostFiles && i > 0) {
        return;
      }
      lookUp(list.target(i), tasks);
    }
  }

  private void lookUp(HintTarget target, List<Task> tasks) {
    String name = target.name;
    if (name == null || target.resolving || target.isSettled()) {
      return;
    }
    target.resolving = true;
    if (!target.ahead) {
      target.ahead = true;
      target.sequence.filesAhead++;
    }
    tasks.add(
        new Task() {
          private @Nullable CachedFile found;

          @Override
          public void perform() {
            found =
                target.sequence.source.isDisclosure()
                    ? resolver.resolveDisclosed(name)
                    : resolver.resolve(name);
          }

          @Override
          public void finish() {
            target.resolving = false;
            if (!target.isSettled()) {
              sequences.settle(target, found);
            }
          }
        });
  }
}
