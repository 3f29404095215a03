package dev.tipjar.inference.files;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.device.Pace;
import dev.tipjar.cache.store.HintSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rival tracks for one kind of event, opens or look-ups. A path that no track explains starts a
 * trial track for each order; of those that explain a path, the best one speaks. Several can speak
 * at once for different threads' shares of a tree. Only the explorer's thread calls it.
 */
final class Tracks {
  private static final int MAX_TRACKS = 24;
  private static final int TRIAL_LOSSES = 4;
  private static final int SPEAKER_LOSSES = 128;
  private static final int RECENT_PATHS = 16;

  /** Trials cost look-ups, so in a program with no order they become this rare. */
  private static final int LONGEST_PAUSE = 128;

  private final boolean opens;
  private final BlockCache cache;
  private final HintSource source;
  private final Listings listings;
  private final List<String> arguments;
  private final List<Track> tracks = new ArrayList<>();
  private final ArrayDeque<String> recent = new ArrayDeque<>();
  private final Pace pace = new Pace();
  private int failedTrials;
  private int pause;

  Tracks(
      boolean opens,
      BlockCache cache,
      HintSource source,
      Listings listings,
      List<String> arguments) {
    this.opens = opens;
    this.cache = cache;
    this.source = source;
    this.listings = listings;
    this.arguments = arguments;
  }

  /** Follows an event, and returns whether it was as expected. */
  boolean observe(String path, long nanos) {
    if (recent.contains(path)) {
      return true;
    }
    pace.record(1, nanos);
    Track winner = followAll(path);
    if (winner != null && winner.isConvincing()) {
      winner.speaks = true;
      failedTrials = Math.max(0, failedTrials - 1);
      pause = 0;
    } else if (--pause <= 0 && (winner == null || winner.score < 0.2)) {
      startTrials(path);
      pause = Math.min(LONGEST_PAUSE, ++failedTrials * failedTrials / 16);
    }
    for (int i = tracks.size() - 1; i >= 0; i--) {
      Track track = tracks.get(i);
      if (track.losses > (track.speaks ? SPEAKER_LOSSES : TRIAL_LOSSES)) {
        tracks.remove(i).silence();
      }
    }
    recent.add(path);
    if (recent.size() > RECENT_PATHS) {
      recent.remove();
    }
    return winner != null && winner.speaks;
  }

  /** How many paths ahead of the application a track may look, at the pace of these events. */
  int pathsAhead() {
    return (int) Math.max(1, Math.min(Integer.MAX_VALUE, pace.allowance(0)));
  }

  /** Has each speaking track announce one more path, and returns whether any did. */
  boolean announce(long bytes) {
    boolean announced = false;
    for (Track track : tracks) {
      announced |= track.speaks && track.announceNext(bytes, listings, pathsAhead());
    }
    return announced;
  }

  private @Nullable Track followAll(String path) {
    List<Track> followers = new ArrayList<>();
    Track winner = null;
    for (Track track : tracks) {
      track.losses++;
      if (track.follow(path, pathsAhead())) {
        followers.add(track);
        if (winner == null || standing(track) > standing(winner)) {
          winner = track;
        }
      }
    }
    for (Track track : followers) {
      if (track != winner || !track.isConvincing()) {
        track.silence();
      }
    }
    if (winner != null) {
      winner.losses = 0;
    }
    return winner;
  }

  /** A change of speaker withdraws hints, so a rival must be clearly better. */
  private static double standing(Track track) {
    return track.score + (track.speaks ? 0.1 : 0);
  }

  private void startTrials(String path) {
    add(ListOrder.after(path, arguments));
    add(TreeOrder.after(path, listings, false, !opens));
    add(TreeOrder.after(path, listings, true, !opens));
    String previous = recent.peekLast();
    add(previous == null ? null : NumberedOrder.after(previous, path));
  }

  private void add(@Nullable FileOrder order) {
    if (order != null && tracks.size() < MAX_TRACKS) {
      tracks.add(new Track(opens, order, cache.newSequence(source)));
    }
  }
}
