package dev.tipjar.it.scenario;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.SlowFs;

/** The ways in which a suite meets the agent. */
public enum Setting {
  /** As users run it: no options, slow storage, and an engine that loads at the first stall. */
  DEFAULTS,
  /** The JVM's cache answers for every settled file, on the local disk. */
  MEMORY_ON_DISK,
  /** The same on FUSE, whose attributes and pages the kernel caches by other rules. */
  MEMORY_ON_FUSE,
  /** The same with libfuse's defaults: no pages kept across opens, and attributes for a second. */
  MEMORY_ON_UNTUNED_FUSE,
  /** The same on a mount that keeps no pages, and whose files can be changed on the server. */
  MEMORY_ON_OBJECT_STORE,
  /** Prefetches land in the kernel's page cache alone. */
  STRICT;

  /** Slow enough to stall a read, and no slower. */
  private static final String PROFILE = "nas,meta_us=200";

  Fork apply(Fork fork, Data data) {
    return switch (this) {
      case DEFAULTS -> fork.onSlowOrLocal(PROFILE, data).agent();
      case MEMORY_ON_DISK -> expectMemory(fork.onLocalDisk(data).agent(Fork.CACHE_EVERYTHING));
      case MEMORY_ON_FUSE -> expectMemory(fork.onSlow(PROFILE, data).agent("slow=0"));
      case MEMORY_ON_UNTUNED_FUSE ->
          expectMemory(fork.onSlow(PROFILE + ",untuned", data).agent("slow=0"));
      case MEMORY_ON_OBJECT_STORE ->
          expectMemory(fork.onSlow(PROFILE + ",nocache,path_inodes", data).agent("slow=0"))
              .jvm("-D" + Scene.BACKING + "=" + data.directory());
      case STRICT ->
          SlowFs.isAvailable()
              ? fork.onSlow(PROFILE, data).agent("consistency=strict")
              : fork.onLocalDisk(data).agent("slow=0,consistency=strict");
    };
  }

  private static Fork expectMemory(Fork fork) {
    return fork.jvm("-D" + Scene.EXPECT_MEMORY + "=true");
  }
}
