package dev.tipjar.cache.io;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.store.Block;

/** Where the planner's fetches go: to devices, or to the simulator's disks. */
public interface FetchQueue {
  /** Whether queueing another prefetch could keep a device busier. */
  boolean hasRoom(Device device);

  /** The most reads that the user allows in flight on one device. */
  int depthLimit();

  /** Queues a fetch of consecutive blocks, taking over the pin that each was created with. */
  void prefetch(Block[] blocks);
}
