package dev.tipjar.cache.trace;

/**
 * What a trace says of its run.
 *
 * @param startEpochMillis when the trace began
 * @param pid the process
 * @param program its main class or jar, without arguments
 */
public record TraceHeader(long startEpochMillis, long pid, String program) {}
