package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.decode.Code;
import dev.tipjar.inference.speculation.decode.Loop;
import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Strand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the drivers on a stack, and remembers them from one stall to the next. */
final class Drivers {
  private static final int MAX_REMEMBERED = 1024;

  /** A driver and the frame that runs it. */
  record Candidate(Driver driver, int frame) {}

  private final Map<Long, Driver> known = new HashMap<>();
  private final Ledger ledger;

  Drivers(Ledger ledger) {
    this.ledger = ledger;
  }

  @Nullable Driver find(long key) {
    return known.get(key);
  }

  /** Returns every loop and recursion that the strand is in, innermost first. */
  List<Candidate> on(Strand strand) {
    List<Candidate> found = new ArrayList<>();
    for (int frame = strand.depth(); frame >= 0; frame--) {
      for (Loop loop : strand.code(frame).flow().loopsAround(strand.pc(frame))) {
        found.add(candidate(strand, frame, loop));
      }
      if (startsRecursion(strand, frame)) {
        found.add(candidate(strand, frame, null));
      }
    }
    return found;
  }

  private static boolean startsRecursion(Strand strand, int frame) {
    Code code = strand.code(frame);
    boolean recurs = code.callsItself();
    for (int other = 0; other <= strand.depth(); other++) {
      if (strand.code(other) == code && other < frame) {
        return false;
      }
      recurs |= strand.code(other) == code && other > frame;
    }
    return recurs && !code.method.owner.isJdk;
  }

  /** A loop such as that of {@code forEach} is a different driver for each caller. */
  private Candidate candidate(Strand strand, int frame, @Nullable Loop loop) {
    long key = mix(0, strand.code(frame), loop == null ? -1 : loop.header());
    MethodInfo user = strand.code(frame).method;
    for (int caller = frame - 1; caller >= 0; caller--) {
      user = user.owner.isJdk ? strand.code(caller).method : user;
      key = mix(key, strand.code(caller), strand.pc(caller));
      if (!strand.code(caller).method.owner.isJdk) {
        break;
      }
    }
    Driver driver = known.get(key);
    if (driver == null || driver.code != strand.code(frame)) {
      if (known.size() >= MAX_REMEMBERED) {
        known.clear();
      }
      driver = new Driver(key, strand.code(frame), loop, user);
      driver.recall(ledger);
      known.put(key, driver);
    }
    return new Candidate(driver, frame);
  }

  /** Returns a number for the chain of calls from a frame to where the strand is. */
  static long place(Strand strand, int fromFrame) {
    long place = 0;
    for (int frame = fromFrame; frame <= strand.depth(); frame++) {
      place = mix(place, strand.code(frame), strand.pc(frame));
    }
    return place;
  }

  private static long mix(long hash, Code code, int pc) {
    return (hash + code.hashCode()) * 0x9E37_79B9_7F4A_7C15L + pc;
  }
}
