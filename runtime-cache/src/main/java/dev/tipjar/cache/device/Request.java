package dev.tipjar.cache.device;

import org.jspecify.annotations.Nullable;

/** One read of a device, as its queues see it. Ordered by its place on the device. */
public class Request implements Comparable<Request> {
  private final long fileId;
  private final long fileBytes;

  /** Where the read starts in its file. */
  public final long offset;

  /** How many bytes it asks for. */
  public final int length;

  /** Whether it is made ahead of the application. */
  public final boolean prefetch;

  @Nullable Lane lane;
  long serial;
  boolean startedAlone;
  boolean queued;

  /** The neighbouring reads that it is one of, on a device where that matters. */
  @Nullable Run run;

  /** Whether it is the first of its run. */
  boolean opensRun;

  /** How many reads of its run were under way once it was let out, itself included. */
  int activeAtStart;

  /** Describes a read of the file with the given number and size. */
  public Request(long fileId, long fileBytes, long offset, int length, boolean prefetch) {
    this.prefetch = prefetch;
    this.fileId = fileId;
    this.fileBytes = fileBytes;
    this.offset = offset;
    this.length = length;
  }

  /** Whether it waits in a queue, so that it can still be taken back. */
  public final boolean isQueued() {
    return queued;
  }

  /** Whether it must go through a descriptor other than the application's. */
  public final boolean isApart() {
    return run != null && run.apart;
  }

  final long fileBytes() {
    return fileBytes;
  }

  @Override
  public final int compareTo(Request other) {
    if (fileId != other.fileId) {
      return Long.compare(fileId, other.fileId);
    }
    return offset != other.offset
        ? Long.compare(offset, other.offset)
        : Long.compare(serial, other.serial);
  }
}
