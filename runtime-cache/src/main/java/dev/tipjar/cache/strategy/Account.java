package dev.tipjar.cache.strategy;

/**
 * Time that some kind of help has saved, less the time that it has taken. It starts with an
 * allowance, so that help can show what it is worth. Once that is used up the account closes, until
 * enough has come in for another try.
 */
final class Account {
  /** Savings from long ago say little about now, and must not pay for a long run of losses. */
  private static final int MOST_ALLOWANCES = 4;

  /** A try that could afford only a read or two would show nothing. */
  private static final int TRIES_PER_ALLOWANCE = 16;

  private final long allowanceNanos;
  private long balanceNanos;
  private volatile boolean open = true;

  Account(long allowanceNanos) {
    this.allowanceNanos = allowanceNanos;
    balanceNanos = allowanceNanos;
  }

  /** Books a saving, or with a negative sign a cost. */
  void add(long nanos) {
    long most = MOST_ALLOWANCES * allowanceNanos;
    balanceNanos = Math.max(-most, Math.min(most, balanceNanos + nanos));
    open = balanceNanos >= (open ? 0 : allowanceNanos / TRIES_PER_ALLOWANCE);
  }

  /** Whether it may be spent from. Needs no lock. */
  boolean isOpen() {
    return open;
  }

  long balanceNanos() {
    return balanceNanos;
  }
}
