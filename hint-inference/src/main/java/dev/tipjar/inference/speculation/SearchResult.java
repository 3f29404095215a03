package dev.tipjar.inference.speculation;

/**
 * What serving one request came to.
 *
 * @param busyNanos the processor time that it took
 * @param hints how many hints it found; 0 if no loop yielded any
 * @param costShare what each hint will cost once the code is warm, as a share of the stall it saves
 * @param cold whether it had to read classes first, so that finding nothing proves nothing
 */
public record SearchResult(long busyNanos, long hints, double costShare, boolean cold) {}
