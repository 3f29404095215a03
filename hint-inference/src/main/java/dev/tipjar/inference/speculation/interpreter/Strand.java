package dev.tipjar.inference.speculation.interpreter;

import dev.tipjar.inference.speculation.decode.Code;
import dev.tipjar.inference.speculation.decode.Op;
import dev.tipjar.inference.speculation.overlay.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A speculated thread: a stack of frames over one array of registers. */
public final class Strand {
  private static final int MAX_FRAMES = 1024;
  private static final int MAX_REGISTERS = 1 << 16;
  private static final int SPARE_FRAMES = 8;
  private static final int SPARE_REGISTERS = 64;

  /** Frames up to this depth report their calls, loops, returns and exceptions. */
  public int watchDepth = -1;

  /** A method whose every entry is reported. */
  public @Nullable Code watchCode;

  long[] registers = new long[SPARE_REGISTERS];
  Code[] codes = new Code[SPARE_FRAMES];

  /** For a frame that has called another, the address of the call. */
  int[] pcs = new int[SPARE_FRAMES];

  int[] bases = new int[SPARE_FRAMES];

  /** The register that receives each frame's result. */
  int[] results = new int[SPARE_FRAMES];

  int depth = -1;
  boolean callAnnounced;

  /** What the bottom frame returned, or the exception of the last {@link Stop#THROWN}. */
  long outcome;

  /** Returns the index of the top frame, or -1 once the strand has finished. */
  public int depth() {
    return depth;
  }

  public Code code(int frame) {
    return codes[frame];
  }

  public int pc(int frame) {
    return pcs[frame];
  }

  /** Estimates the memory that it takes. */
  public long bytes() {
    return 8L * registers.length + 16L * codes.length;
  }

  public long outcome() {
    return outcome;
  }

  /** Sets a register of the top frame. */
  public void set(int register, long value) {
    registers[bases[depth] + register] = value;
  }

  /**
   * Adds a frame that is at {@code pc}, above one that is at a call.
   *
   * @param direct whether that call led straight here. If not, its result is unknown.
   * @return false if the stack is full
   */
  public boolean enter(Code code, int pc, boolean direct) {
    int base = 0;
    int result = 0;
    if (depth >= 0) {
      base = bases[depth] + codes[depth].registers;
      int target = codes[depth].ops[pcs[depth] + 1];
      result = direct ? bases[depth] + target : base;
      if (!direct) {
        set(target, Values.UNKNOWN);
      }
    }
    boolean room = push(code, base, result);
    if (room) {
      pcs[depth] = pc;
    }
    return room;
  }

  boolean push(Code code, int base, int result) {
    int next = depth + 1;
    if ((next == codes.length || base + code.registers > registers.length)
        && !grow(base + code.registers)) {
      return false;
    }
    codes[next] = code;
    pcs[next] = 0;
    bases[next] = base;
    results[next] = result;
    depth = next;
    return true;
  }

  private boolean grow(int registersNeeded) {
    if (depth + 1 >= MAX_FRAMES || registersNeeded > MAX_REGISTERS) {
      return false;
    }
    if (registersNeeded > registers.length) {
      registers = Arrays.copyOf(registers, 2 * registersNeeded);
    }
    if (depth + 1 == codes.length) {
      int frames = Math.min(MAX_FRAMES, 2 * codes.length);
      codes = Arrays.copyOf(codes, frames);
      pcs = Arrays.copyOf(pcs, frames);
      bases = Arrays.copyOf(bases, frames);
      results = Arrays.copyOf(results, frames);
    }
    return true;
  }

  /** Drops the frames above one. */
  public void unwindTo(int frame) {
    depth = frame;
  }

  /** Moves past the current instruction, which must not be a jump, as if it gave this value. */
  public void skip(long value) {
    int[] ops = codes[depth].ops;
    int pc = pcs[depth];
    if (Op.writesRegister(ops[pc])) {
      set(ops[pc + 1], value);
    }
    pcs[depth] = pc + Op.WIDTH;
    callAnnounced = false;
  }

  /** Moves the top frame to an address, and returns what is to be reported of that. */
  public @Nullable Stop jump(int target) {
    boolean backward = target <= pcs[depth];
    pcs[depth] = target;
    return backward && depth <= watchDepth ? Stop.LOOPED : null;
  }

  /** Returns from the top frame, and returns what is to be reported of that. */
  public @Nullable Stop leave(long value) {
    int left = depth--;
    if (left == 0) {
      outcome = value;
      return Stop.FINISHED;
    }
    registers[results[left]] = value;
    pcs[depth] += Op.WIDTH;
    return left <= watchDepth ? Stop.RETURNED : null;
  }

  /** Copies the frames from one upward. The copy watches nothing. */
  public Strand copyFrom(int frame) {
    Strand copy = new Strand();
    int first = bases[frame];
    int end = 0;
    for (int i = frame; i <= depth; i++) {
      end = Math.max(end, bases[i] + codes[i].registers);
    }
    copy.registers = Arrays.copyOfRange(registers, first, end + SPARE_REGISTERS);
    copy.codes = Arrays.copyOfRange(codes, frame, depth + SPARE_FRAMES);
    copy.pcs = Arrays.copyOfRange(pcs, frame, depth + SPARE_FRAMES);
    copy.bases = new int[copy.codes.length];
    copy.results = new int[copy.codes.length];
    copy.depth = depth - frame;
    for (int i = 0; i <= copy.depth; i++) {
      copy.bases[i] = bases[frame + i] - first;
      copy.results[i] = results[frame + i] - first;
    }
    copy.callAnnounced = callAnnounced;
    return copy;
  }
}
