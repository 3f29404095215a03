package dev.tipjar.agent.cluster;

import dev.tipjar.wire.Digest;
import dev.tipjar.wire.FileVersion;

/**
 * The two names that pages of one file can have in global memory.
 *
 * @param own for what this agent uploads, and what a node reads for it alone. It is new each time
 *     the cache takes up the file, so those pages live no longer than the cache's own blocks may.
 * @param shared for what nodes have read and checked for any agent
 */
record Names(FileVersion version, Digest own, Digest shared) {
  Names(FileVersion version) {
    this(version, version.id(), version.sharedId());
  }

  /** The name of a page that is held. */
  Digest of(PageMap.State state) {
    return state == PageMap.State.SHARED ? shared : own;
  }
}
