package dev.tipjar.inference.speculation.strategy;

import java.util.List;

/**
 * What speculation has done for one loop.
 *
 * @param savedNanos the stalls that its hints are estimated to have removed
 * @param notModelled methods whose results were unknown in the last attempt that found nothing
 */
public record SiteReport(
    String site,
    long attempts,
    long hints,
    long instructions,
    long cpuNanos,
    long savedNanos,
    Reason lastReason,
    List<String> notModelled) {}
