package dev.tipjar.inference.speculation;

import dev.tipjar.inference.speculation.strategy.Reason;
import dev.tipjar.inference.speculation.strategy.SiteReport;
import java.util.List;
import java.util.Map;

/**
 * The counters of speculation.
 *
 * @param available whether this JVM gives live frames and speculation is running
 * @param captures how often a thread's stack was taken
 * @param restarts how often unread hints were withdrawn because the thread had gone another way
 * @param cpuNanos how long the speculating thread was busy
 * @param heldNanos how long application threads waited for it
 * @param attempts how many attempts on a loop ended for each reason
 */
public record SpeculationStats(
    boolean available,
    long captures,
    long restarts,
    long hints,
    long instructions,
    long cpuNanos,
    long heldNanos,
    Map<Reason, Long> attempts,
    List<SiteReport> sites) {}
