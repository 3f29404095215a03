package dev.tipjar.cache.store;

/** Where the fetched blocks of a file end up. */
public enum Landing {
  /** In this cache's memory, from which reads are answered. */
  JVM,
  /** In the kernel's page cache. The block is accounted for, but its bytes are not kept here. */
  KERNEL
}
