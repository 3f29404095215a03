package dev.tipjar.inference.files;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order of a given list, such as the command line. */
final class ListOrder implements FileOrder {
  private final Iterator<String> rest;

  private ListOrder(Iterator<String> rest) {
    this.rest = rest;
  }

  /** Null if the list does not go on after the path. */
  static @Nullable ListOrder after(String path, List<String> paths) {
    int next = paths.indexOf(path) + 1;
    return next == 0 || next == paths.size() ? null : new ListOrder(paths.listIterator(next));
  }

  @Override
  public @Nullable String next(int room) {
    return rest.hasNext() ? rest.next() : null;
  }
}
