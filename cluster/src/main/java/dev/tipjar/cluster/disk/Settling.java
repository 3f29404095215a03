package dev.tipjar.cluster.disk;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tipjar.wire.FileVersion;
import java.util.function.LongSupplier;

/**
 * Tells when a version's bytes have stopped changing. A write moves the ctime before it copies its
 * bytes, and two writes in one tick of the clock get one ctime, so equal attributes around a read
 * of a young file prove nothing.
 */
final class Settling {
  static final long MILLIS = 2_000;
  private static final int WATCHED_VERSIONS = 4_096;

  private final LongSupplier wallMillis;

  /** For files whose server's clock is ahead of this one. */
  private final Cache<FileVersion, Long> firstSeenMillis =
      Caffeine.newBuilder().maximumSize(WATCHED_VERSIONS).executor(Runnable::run).build();

  Settling(LongSupplier wallMillis) {
    this.wallMillis = wallMillis;
  }

  /** Whether it was made, or first asked about, two seconds ago. */
  boolean isOver(FileVersion version) {
    long now = wallMillis.getAsLong();
    return now - version.ctimeNanos() / 1_000_000 >= MILLIS
        || now - firstSeenMillis.get(version, young -> now) >= MILLIS;
  }
}
