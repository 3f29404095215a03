package dev.tipjar.inference.files;

import dev.tipjar.cache.HintSequence;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Follows the application through one {@link FileOrder}, keeping a window of the paths that come
 * next. It is silent until the application has followed it. Programs often filter by extension, so
 * it learns which extensions are passed over. Only the explorer's thread calls it.
 */
final class Track {
  private static final int TRIAL_WINDOW = 16;
  private static final int MAX_WINDOW = 128;
  private static final int MAX_EXTENSIONS = 64;
  private static final double CONVINCING = 0.35;

  /** Whether it follows opens rather than look-ups. */
  final boolean opens;

  private final FileOrder order;
  private final HintSequence hints;
  private final ArrayDeque<String> announced = new ArrayDeque<>();
  private final ArrayDeque<String> upcoming = new ArrayDeque<>();
  private final Map<String, Integer> extensionScores = new HashMap<>();
  private int matches;

  /** Tends to 1 while the application takes exactly the next path. */
  double score;

  /** Events in a row that went elsewhere, or that a rival explained better. */
  int losses;

  boolean speaks;

  Track(boolean opens, FileOrder order, HintSequence hints) {
    this.opens = opens;
    this.order = order;
    this.hints = hints;
  }

  boolean isConvincing() {
    return score > CONVINCING;
  }

  /** Moves to a path if it is in the window, and returns whether it was. May block. */
  boolean follow(String path, int pathsAhead) {
    // A slow program may still pass over a path or two.
    int window = Math.min(TRIAL_WINDOW, pathsAhead + 2);
    while (announced.size() + upcoming.size() < window
        && !announced.contains(path)
        && !upcoming.contains(path)) {
      if (extend(pathsAhead) == null) {
        break;
      }
    }
    if (!announced.contains(path) && !upcoming.contains(path)) {
      return false;
    }
    int wronglyExpected = 0;
    for (String next = take(); !next.equals(path); next = take()) {
      wronglyExpected += isWanted(next) ? 1 : 0;
      rate(next, -1);
    }
    rate(path, 4);
    score += (1.0 / (1 + wronglyExpected) - score) / 4;
    matches++;
    return true;
  }

  /**
   * Announces one more path, and returns false if the window is full. May block.
   *
   * @param bytes how much of a file to read ahead; with 0, it is only looked up
   */
  boolean announceNext(long bytes, Listings listings, int pathsAhead) {
    if (announced.size() >= Math.min(Math.min(MAX_WINDOW, pathsAhead), 8 * matches)
        || (upcoming.isEmpty() && extend(pathsAhead) == null)) {
      return false;
    }
    String path = upcoming.remove();
    announced.add(path);
    if (isWanted(path) && opens && bytes > 0) {
      hints.add(path, 0, bytes);
    } else if (isWanted(path) && !order.looksUp()) {
      listings.warm(path);
    }
    return true;
  }

  /** Takes back what it has announced. */
  void silence() {
    if (speaks) {
      hints.withdraw();
      while (!announced.isEmpty()) {
        upcoming.addFirst(announced.removeLast());
      }
    }
    speaks = false;
  }

  private @Nullable String extend(int pathsAhead) {
    String next = order.next(Math.max(1, pathsAhead - announced.size() - upcoming.size()));
    if (next != null) {
      upcoming.add(next);
    }
    return next;
  }

  private String take() {
    return announced.isEmpty() ? upcoming.remove() : announced.remove();
  }

  private boolean isWanted(String path) {
    return extensionScores.getOrDefault(extension(path), 0) > -2;
  }

  private void rate(String path, int change) {
    if (extensionScores.size() > MAX_EXTENSIONS) {
      extensionScores.clear();
    }
    String extension = extension(path);
    int old = extensionScores.getOrDefault(extension, 0);
    extensionScores.put(extension, Math.max(-4, Math.min(16, old + change)));
  }

  private static String extension(String path) {
    int dot = path.lastIndexOf('.');
    return dot > path.lastIndexOf('/') ? path.substring(dot) : "";
  }
}
