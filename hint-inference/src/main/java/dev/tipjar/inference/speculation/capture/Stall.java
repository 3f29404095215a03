package dev.tipjar.inference.speculation.capture;

import java.io.FileDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * Where a thread has stopped.
 *
 * @param hook the class through which the thread entered the agent. Its frames and all above are
 *     not the application's.
 * @param descriptor the file being read, or null if the thread is not in a read
 * @param stallNanos what a read that misses is expected to cost
 */
public record Stall(
    Class<?> hook, @Nullable FileDescriptor descriptor, long offset, int length, long stallNanos) {}
