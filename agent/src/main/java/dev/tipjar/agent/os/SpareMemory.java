package dev.tipjar.agent.os;

import java.util.List;
import java.util.function.LongSupplier;

/**
 * How many bytes the kernel's page cache can take in without giving up pages that are in use: half
 * of what is free or has been read only once, and half of what a container leaves beside the heap.
 */
public final class SpareMemory implements LongSupplier {
  @Override
  public long getAsLong() {
    return of(
        KernelFiles.readOrEmpty("/proc/meminfo"),
        ThisProcess.memoryLimitBytes(),
        Runtime.getRuntime().maxMemory());
  }

  static long of(String meminfo, long containerBytes, long heapBytes) {
    List<String> words = KernelFiles.split(meminfo, " \n");
    long spare = bytesOf("MemFree:", words) + bytesOf("Inactive(file):", words);
    return Math.max(0, Math.min(spare, containerBytes - heapBytes)) / 2;
  }

  private static long bytesOf(String label, List<String> words) {
    int at = words.indexOf(label) + 1;
    return at == 0 || at == words.size()
        ? 0
        : Math.max(0, KernelFiles.number(words.get(at), 10) << 10);
  }
}
