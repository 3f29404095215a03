package dev.tipjar.inference.speculation.decode;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The loops of a method, and where the sides of its branches meet. Handlers are left out. */
public final class ControlFlow {
  private static final int[] NOWHERE = {};

  private final Code code;

  /** Stands for the goal among the instruction numbers: a return, or the next round of a loop. */
  private final int goal;

  private final List<Loop> loops = new ArrayList<>();
  private final Map<Long, Detour> detours = new HashMap<>();

  ControlFlow(Code code) {
    this.code = code;
    goal = code.ops.length / Op.WIDTH;
    int[] ends = new int[goal];
    Arrays.fill(ends, -1);
    for (int pc = 0; pc < code.ops.length; pc += Op.WIDTH) {
      for (int target : code.operation(pc) < Op.BRANCH ? NOWHERE : successors(pc)) {
        if (target <= pc) {
          ends[target / Op.WIDTH] = pc;
        }
      }
    }
    for (int header = goal - 1; header >= 0; header--) {
      int end = ends[header];
      // A compiler may let an inner loop's exit jump straight to the outer header.
      for (int inner = header + 1; inner * Op.WIDTH <= end; inner++) {
        end = Math.max(end, ends[inner]);
      }
      if (end >= 0) {
        loops.add(new Loop(header * Op.WIDTH, end));
      }
    }
  }

  /** Returns the loops that hold an address, innermost first. */
  public List<Loop> loopsAround(int pc) {
    List<Loop> around = new ArrayList<>();
    for (Loop loop : loops) {
      if (loop.contains(pc)) {
        around.add(loop);
      }
    }
    return around;
  }

  /** Numbers the loops from 1 in the order of the code. */
  public int numberOf(Loop loop) {
    int number = 0;
    for (Loop other : loops) {
      number += other.header() <= loop.header() ? 1 : 0;
    }
    return number;
  }

  /** Returns the way past a branch or switch, staying inside {@code within} if that is given. */
  public Detour pastBranch(int pc, @Nullable Loop within) {
    Long key = key(pc, within);
    Detour detour = detours.get(key);
    if (detour == null) {
      detour = join(pc / Op.WIDTH, graph(within), within);
      detours.put(key, detour);
    }
    return detour;
  }

  /** Returns the way out of the loop with this header, staying inside {@code within} if given. */
  public Detour pastLoop(int header, @Nullable Loop within) {
    Long key = ~key(header, within);
    Detour detour = detours.get(key);
    if (detour == null) {
      Loop loop = loopsAround(header).get(0);
      int[][] graph = graph(within);
      BitSet assigned = new BitSet();
      int exit = Detour.DEAD_END;
      for (int pc = loop.header(); pc <= loop.end(); pc += Op.WIDTH) {
        noteWrite(pc, assigned);
        for (int next : graph[pc / Op.WIDTH]) {
          if (exit == Detour.DEAD_END && !loop.contains(next * Op.WIDTH)) {
            exit = address(next, within);
          }
        }
      }
      detour = new Detour(exit, assigned, false, List.of());
      detours.put(key, detour);
    }
    return detour;
  }

  private static long key(int pc, @Nullable Loop within) {
    return ((long) pc << 32) | (within == null ? 1 : within.header());
  }

  private int[] successors(int pc) {
    return switch (code.operation(pc)) {
      case Op.BRANCH -> new int[] {pc + Op.WIDTH, code.ops[pc + 1]};
      case Op.GOTO -> new int[] {code.ops[pc + 1]};
      case Op.SWITCH -> ((Switch) code.operand(pc)).targets.clone();
      case Op.RETURN, Op.THROW, Op.RET -> NOWHERE;
      default -> new int[] {pc + Op.WIDTH};
    };
  }

  /** Returns the successors of each instruction, by number, without those that miss the goal. */
  private int[][] graph(@Nullable Loop within) {
    int[][] graph = new int[goal + 1][];
    graph[goal] = NOWHERE;
    for (int node = 0; node < goal; node++) {
      int pc = node * Op.WIDTH;
      int[] next = within == null || within.contains(pc) ? successors(pc) : NOWHERE;
      for (int i = 0; i < next.length; i++) {
        next[i] = within != null && next[i] == within.header() ? goal : next[i] / Op.WIDTH;
      }
      graph[node] = within == null && code.operation(pc) == Op.RETURN ? new int[] {goal} : next;
    }
    boolean[] reaches = new boolean[goal + 1];
    reaches[goal] = true;
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int node = goal - 1; node >= 0; node--) {
        for (int next : graph[node]) {
          changed |= reaches[next] && !reaches[node];
          reaches[node] |= reaches[next];
        }
      }
    }
    for (int node = 0; node < goal; node++) {
      int kept = 0;
      for (int next : graph[node]) {
        if (reaches[next]) {
          graph[node][kept++] = next;
        }
      }
      graph[node] = kept == graph[node].length ? graph[node] : Arrays.copyOf(graph[node], kept);
    }
    return graph;
  }

  /**
   * Finds the branch's immediate post-dominator. It lies on any one path to the goal, and is the
   * first instruction there that nothing before it can get past by another way.
   */
  private Detour join(int branch, int[][] graph, @Nullable Loop within) {
    if (graph[branch].length == 0) {
      return new Detour(Detour.DEAD_END, new BitSet(), false, List.of());
    }
    List<Integer> path = shortestPath(branch, graph);
    BitSet onPath = new BitSet();
    for (int node : path) {
      onPath.set(node);
    }
    int meeting = 1;
    for (int step = 0; step < meeting; step++) {
      BitSet reached = reachable(graph[path.get(step)], graph, onPath);
      for (int later = meeting + 1; later < path.size(); later++) {
        meeting = reached.get(path.get(later)) ? later : meeting;
      }
    }
    BitSet stop = new BitSet();
    stop.set(path.get(meeting));
    BitSet assigned = new BitSet();
    List<Detour.Side> sides = new ArrayList<>();
    for (int next : graph[branch]) {
      BitSet region = reachable(new int[] {next}, graph, stop);
      region.andNot(stop);
      List<CallSite> calls = new ArrayList<>();
      for (int node = region.nextSetBit(0); node >= 0; node = region.nextSetBit(node + 1)) {
        noteWrite(node * Op.WIDTH, assigned);
        if (code.operation(node * Op.WIDTH) == Op.INVOKE) {
          calls.add(code.callSite(node * Op.WIDTH));
        }
      }
      sides.add(new Detour.Side(address(next, within), calls));
    }
    return new Detour(address(path.get(meeting), within), assigned, sides.size() == 1, sides);
  }

  private List<Integer> shortestPath(int from, int[][] graph) {
    int[] cameFrom = new int[goal + 1];
    Arrays.fill(cameFrom, -1);
    ArrayDeque<Integer> queue = new ArrayDeque<>();
    queue.add(from);
    while (cameFrom[goal] < 0) {
      int node = queue.remove();
      for (int next : graph[node]) {
        if (cameFrom[next] < 0 && next != from) {
          cameFrom[next] = node;
          queue.add(next);
        }
      }
    }
    List<Integer> path = new ArrayList<>();
    for (int node = goal; node >= 0; node = cameFrom[node]) {
      path.add(node);
    }
    Collections.reverse(path);
    return path;
  }

  /** Returns what can be reached from the starts, going up to the stops but not through them. */
  private static BitSet reachable(int[] starts, int[][] graph, BitSet stops) {
    BitSet seen = new BitSet();
    ArrayDeque<int[]> work = new ArrayDeque<>();
    work.add(starts);
    while (!work.isEmpty()) {
      for (int node : work.remove()) {
        if (!seen.get(node) && !stops.get(node)) {
          work.add(graph[node]);
        }
        seen.set(node);
      }
    }
    return seen;
  }

  private void noteWrite(int pc, BitSet assigned) {
    if (Op.writesRegister(code.ops[pc])) {
      assigned.set(code.ops[pc + 1]);
    }
  }

  private int address(int node, @Nullable Loop within) {
    if (node != goal) {
      return node * Op.WIDTH;
    }
    return within == null ? Detour.RETURNS : within.header();
  }
}
