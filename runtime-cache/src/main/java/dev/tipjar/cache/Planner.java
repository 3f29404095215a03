package dev.tipjar.cache;

import dev.tipjar.cache.device.Geometry;
import dev.tipjar.cache.device.Pace;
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
final class Planner {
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

  private final Core core;
  private final List<HintSequence> candidates = new ArrayList<>();
  private final List<HintSequence> blocked = new ArrayList<>();

  Planner(Core core) {
    this.core = core;
  }

  /** Notes that a sequence may have something new to fetch. */
  void consider(HintSequence sequence) {
    if (!sequence.awaitsPlanner) {
      sequence.awaitsPlanner = true;
      candidates.add(sequence);
    }
  }

  boolean hasWork() {
    return !candidates.isEmpty();
  }

  /** How many blocks past its cursor a sequence may prefetch now. */
  long lookahead(HintSequence sequence, CachedFile file) {
    long staged = file.tier == null ? 0 : file.tier.reachBytes() >> core.blockShift;
    long reach = Math.max(staged, core.policy.reach(file.device));
    return core.ideal ? reach : Math.min(reach, sequence.source.allowance(sequence.run));
  }

  /** Queues all that is worth fetching, and adds look-ups of names to the tasks. */
  void plan(List<Runnable> tasks) {
    while (!candidates.isEmpty()) {
      HintSequence sequence = neediest();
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
  private HintSequence neediest() {
    HintSequence best = candidates.get(0);
    double highest = 0;
    for (int i = 0; candidates.size() > 1 && i < candidates.size(); i++) {
      HintSequence sequence = candidates.get(i);
      double depth = Math.max(0, sequence.scan - sequence.cursor) + 1.0;
      double benefit = sequence.weight() / (depth * depth);
      if (benefit > highest) {
        best = sequence;
        highest = benefit;
      }
    }
    return best;
  }

  private Step pullOrStep(HintSequence sequence, List<Runnable> tasks) {
    TierPlanner tiers = core.tiers;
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

  private Step step(HintSequence sequence, List<Runnable> tasks) {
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
    HintSequence sequence = target.sequence;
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
    long end = Math.min(list.start(index + 1), core.blocksIn(file) - toBlock);
    for (; sequence.scan < end && file.isPrefetchable(); sequence.scan++) {
      if (sequence.scan >= limit) {
        return Step.SATISFIED;
      }
      Block block = core.buffers.table.get(file, sequence.scan + toBlock);
      if (block == null && core.tiers != null && file.tier != null) {
        Step dealt =
            core.tiers.deal(target, file, file.tier, sequence.scan + toBlock, end - sequence.scan);
        if (dealt != null) {
          return dealt;
        }
      } else if (block == null) {
        return fetch(target, file, sequence.scan + toBlock, lookahead);
      } else if (block.sequence == null) {
        core.buffers.track(block, sequence, sequence.scan);
      }
    }
    return null;
  }

  Step fetch(HintTarget target, CachedFile file, long index, long lookahead) {
    HintSequence sequence = target.sequence;
    boolean linear = core.linear && sequence.source.isGuess();
    if (outrunsProgram(sequence, file, sequence.scan)) {
      // The reads of any sequence make room in a file that is being read.
      return file.pace.isKnown() ? Step.BLOCKED : Step.SATISFIED;
    } else if (!core.fetcher.hasRoom(file.device)
        || !Run.mayBeginAt(file, index << core.blockShift)
        || file.sweep != null
        || (linear && file.fetches > 0)) {
      return Step.BLOCKED;
    }
    long position = sequence.scan;
    Victim victim = core.buffers.cheapest();
    if (victim == null
        || doesHarm(sequence, position, victim)
        || !core.policy.prefetchesNow(sequence, position, file.device, victim)) {
      return Step.BLOCKED;
    }
    Block block = sponsor(sequence, position, victim, file, index);
    if (block == null) {
      return Step.BLOCKED;
    }
    ArrayDeque<Block> cluster = new ArrayDeque<>();
    cluster.add(block);
    for (int direction = 1; direction >= -1 && !linear; direction -= 2) {
      for (long next = index + direction;
          cluster.size() < core.clusterBlocks() && onSameDisk(file, index, next);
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
    core.fetcher.enqueue(core.fetcher.create(cluster.toArray(new Block[0]), true));
    return Step.FETCHED;
  }

  /**
   * Informed clustering (TIP's section 5.4): a hinted neighbour joins a fetch if it would not be
   * ejected were it already here. Far beyond the lookahead it also needs an allowance to spare.
   */
  private @Nullable Block neighbour(
      HintTarget target, CachedFile file, long index, long lookahead) {
    HintSequence sequence = target.sequence;
    if (index < 0 || index >= core.blocksIn(file) || core.buffers.table.get(file, index) != null) {
      return null;
    }
    if (core.tiers != null && core.tiers.isInTier(file, index)) {
      return null;
    }
    long use = sequence.nextUse(target, index);
    boolean near =
        use - sequence.cursor - sequence.slack
            < lookahead + Math.min(lookahead, core.clusterBlocks());
    boolean affordable =
        !sequence.source.isGuess() && sequence.unread < sequence.source.allowance(sequence.run);
    if (use < 0 || !(near || affordable) || outrunsProgram(sequence, file, use)) {
      return null;
    }
    Victim victim = core.buffers.cheapest();
    if (victim == null
        || doesHarm(sequence, use, victim)
        || (victim.isHinted() && !core.policy.clustersOverHinted())
        || core.policy.ejectCost(sequence, use, file.device) <= victim.cost()) {
      return null;
    }
    return sponsor(sequence, use, victim, file, index);
  }

  /**
   * Whether a block would wait for its read much longer than a second. All sequences share the pace
   * of a file that is being read. One that is not has only the pace of its whole device to go by.
   */
  private boolean outrunsProgram(HintSequence sequence, CachedFile file, long position) {
    double latencyNanos = file.device.timings().diskNanos();
    if (core.ideal || (sequence.source.isDisclosure() && file.source.isOpen())) {
      return false;
    } else if (file.pace.isKnown()) {
      long allowed = file.pace.allowance(latencyNanos);
      // Whoever came first, rightly or not, must not keep the others from their shares.
      return file.blocksAhead >= allowed && (long) sequence.unread * file.targets.size() >= allowed;
    }
    return position - sequence.cursor >= file.device.pace().allowance(latencyNanos);
  }

  /** Cao's third rule: never eject a block to fetch one that is needed later. */
  static boolean doesHarm(HintSequence sequence, long position, Victim victim) {
    return victim.accessesUntilUse() <= sequence.accessesUntil(position);
  }

  @Nullable Block sponsor(
      HintSequence sequence, long position, Victim victim, CachedFile file, long index) {
    Block block = core.buffers.take(victim, file, index);
    if (block != null) {
      core.buffers.track(block, sequence, position);
      block.setSponsor(sequence);
      block.source = sequence.source;

      sequence.source.prefetchedBlocks++;
    }
    return block;
  }

  private boolean onSameDisk(CachedFile file, long block, long other) {
    Geometry geometry = file.device.geometry();
    return geometry == null
        || geometry.disks() == 1
        || (block << core.blockShift) / geometry.stripeBytes()
            == (other << core.blockShift) / geometry.stripeBytes();
  }

  /** Looks up, in parallel, the files whose ranges come next. */
  private void lookUpNextFiles(HintSequence sequence, List<Runnable> tasks) {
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

  private void lookUp(HintTarget target, List<Runnable> tasks) {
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
        new Runnable() {
          @Override
          public void run() {
            CachedFile file =
                target.sequence.source.isDisclosure()
                    ? core.resolver.resolveDisclosed(name)
                    : core.resolver.resolve(name);
            synchronized (core) {
              target.resolving = false;
              if (!target.isSettled()) {
                core.hints.settle(target, file);
              }
            }
            core.schedule();
          }
        });
  }
}
