package dev.tipjar.it.soak;

import java.util.function.LongSupplier;

/**
 * Holds the reads of one handle to the consistency contract. A read may see any version from the
 * oldest that is still allowed when it starts to the newest that has begun when it ends:
 *
 * <ul>
 *   <li>whatever was finished before the open must be seen;
 *   <li>so must whatever this JVM has finished, and what others finished a second ago;
 *   <li>but a handle stays with its file when another takes the name.
 * </ul>
 *
 * <p>Make it just before the open. One thread uses each.
 */
final class Judge {

  static final long GRACE_NANOS = 1_000_000_000;

  /** A result that the contract forbids. */
  static final class Violation extends AssertionError {
    Violation(String message) {
      super(message);
    }
  }

  private final Ledger ledger;
  private final LongSupplier clock;
  private final Tally tally;
  private final int file;
  private long oldest;
  private long newestAtOpen;

  /** The version that the kernel had when the read started. */
  private long current;

  Judge(Ledger ledger, LongSupplier clock, Tally tally, int file) {
    this.ledger = ledger;
    this.clock = clock;
    this.tally = tally;
    this.file = file;
    oldest = ledger.finished(file);
    current = oldest;
  }

  /** The open has returned. */
  void opened() {
    newestAtOpen = ledger.begun(file);
  }

  /** The open has found no file. */
  void missing() {
    for (long version = oldest + 1; version <= ledger.begun(file); version++) {
      if (ledger.change(file, version).kind().makesNewFile()) {
        return;
      }
    }
    throw new Violation("file " + file + " is missing, though nobody has removed it");
  }

  /** One read or several are about to start. */
  void reading() {
    long now = clock.getAsLong();
    long finished = ledger.finished(file);
    for (long version = oldest + 1; version <= finished; version++) {
      Change change = ledger.change(file, version);
      if (change.kind().makesNewFile()) {
        break;
      }
      current = version;
      if (change.own() || now - ledger.finishedAtNanos(file, version) >= GRACE_NANOS) {
        oldest = version;
      }
    }
  }

  /** A read at an offset has asked for all of an array, and got this count, or -1. */
  void read(long offset, byte[] bytes, int count) {
    long newest = newest();
    if (count < bytes.length) {
      checkEnd(count > 0 ? offset + count : 0, offset + Math.max(0, count), newest);
    }
    if (count > 0) {
      checkEnd(offset + count, Long.MAX_VALUE, newest);
    }
    boolean shortened = leastSize(newest) == 0;
    boolean late = false;
    for (int i = 0; i < count; i++) {
      int after = Contents.versionsAfter(oldest, file, offset + i, bytes[i]);
      // The kernel shows zeros for what a truncation takes from under a read.
      if (bytes[i] == 0 ? !shortened : after > newest - oldest) {
        String seen =
            bytes[i] == 0 ? "zero" : "stale by " + (Contents.CYCLE - after) + ", or wrong";
        throw violation("the byte at " + (offset + i) + " is " + seen, newest);
      }
      late |= bytes[i] != 0 && oldest + after < current;
    }
    tally.add("reads", 1);
    tally.add("bytes checked", Math.max(0, count));
    tally.add("reads that were stale within the second", late ? 1 : 0);
  }

  /** The handle has given this as the file's length. */
  void length(long bytes) {
    checkEnd(bytes, bytes, newest());
  }

  /** The handle has given its position. */
  void position(long found, long expected) {
    if (found != expected) {
      throw violation("the position is " + found + ", not " + expected, newest());
    }
  }

  private void checkEnd(long atLeast, long atMost, long newest) {
    long greatest = 0;
    for (long version = oldest; version <= newest; version++) {
      greatest = Math.max(greatest, ledger.change(file, version).sizeBytes());
    }
    if (atLeast > greatest) {
      throw violation("it is too long, at " + atLeast + " bytes or more", newest);
    } else if (atMost < leastSize(newest)) {
      throw violation("it is too short, at " + atMost + " bytes or less", newest);
    }
  }

  private long leastSize(long newest) {
    long least = ledger.change(file, oldest).sizeBytes();
    for (long version = oldest + 1; version <= newest; version++) {
      Change change = ledger.change(file, version);
      least = Math.min(least, change.kind().shortens() ? 0 : change.sizeBytes());
    }
    return least;
  }

  private long newest() {
    long begun = ledger.begun(file);
    long newest = newestAtOpen;
    while (newest < begun && !ledger.change(file, newest + 1).kind().makesNewFile()) {
      newest++;
    }
    return newest;
  }

  private Violation violation(String what, long newest) {
    long nanos = oldest == 0 ? 0 : clock.getAsLong() - ledger.finishedAtNanos(file, oldest);
    return new Violation(
        "file %d: %s. Versions %d to %d are allowed; the first was %s, %d ms ago."
            .formatted(file, what, oldest, newest, ledger.change(file, oldest), nanos / 1_000_000));
  }
}
