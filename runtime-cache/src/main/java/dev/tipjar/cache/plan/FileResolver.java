package dev.tipjar.cache.plan;

import dev.tipjar.cache.store.CachedFile;
import org.jspecify.annotations.Nullable;

/** Finds the file that a hint names. Called from many threads, with no lock held; it may block. */
public interface FileResolver {
  /** Returns the file at an absolute path, or null if it is missing or not to be prefetched. */
  @Nullable CachedFile resolve(String path);

  /** The same for a name that the program has disclosed, which may be treated more freely. */
  default @Nullable CachedFile resolveDisclosed(String path) {
    return resolve(path);
  }
}
