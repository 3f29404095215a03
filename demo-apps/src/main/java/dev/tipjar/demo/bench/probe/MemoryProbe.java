package dev.tipjar.demo.bench.probe;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs another main class and reports its peak live heap and peak resident memory. It forces a
 * collection four times a second to tell live objects from garbage, so its times mean little.
 */
public final class MemoryProbe {
  public static final String HEAP_BYTES = "heapBytes";
  public static final String RESIDENT_BYTES = "residentBytes";

  private static final AtomicLong PEAK_HEAP_BYTES = new AtomicLong();

  private MemoryProbe() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Thread sampler = new Thread(MemoryProbe::sampleForever, "heap-sampler");
    sampler.setDaemon(true);
    sampler.start();
    Object arguments = Arrays.copyOfRange(args, 1, args.length);
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, arguments);
    sample();
    System.err.println("measured: " + HEAP_BYTES + "=" + PEAK_HEAP_BYTES.get());
    System.err.println("measured: " + RESIDENT_BYTES + "=" + peakResidentBytes());
  }

  private static void sampleForever() {
    while (true) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(250));
      sample();
    }
  }

  /** Asks for the use as the collection left it: other threads have allocated again since. */
  private static void sample() {
    System.gc();
    long liveBytes = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      MemoryUsage afterCollection = pool.getCollectionUsage();
      if (afterCollection != null) {
        liveBytes += afterCollection.getUsed();
      }
    }
    PEAK_HEAP_BYTES.accumulateAndGet(liveBytes, Math::max);
  }

  private static long peakResidentBytes() throws IOException {
    for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
      if (line.startsWith("VmHWM:")) {
        return 1024 * Long.parseLong(line.replaceAll("\\D", ""));
      }
    }
    throw new IOException("/proc/self/status has no VmHWM");
  }
}
