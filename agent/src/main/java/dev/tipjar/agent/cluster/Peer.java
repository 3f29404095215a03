package dev.tipjar.agent.cluster;

import dev.tipjar.agent.base.Log;
import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Message;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One node, as this agent finds it. Whether it is a member is the cluster's to say; this only
 * decides whether the application can afford to wait for it. A node that has kept a reader waiting
 * too long comes back <i>on trial</i>, with work that nobody waits for, until it proves quick.
 */
final class Peer {
  private static final long FIRST_RETRY_NANOS = 1_000_000_000L;
  private static final long LAST_RETRY_NANOS = 16_000_000_000L;

  /** A node with no disk to show its speed on is trusted again after this long. */
  private static final long TRIAL_NANOS = 60_000_000_000L;

  private static final long PROBE_GAP_NANOS = 500_000_000L;

  private enum State {
    DOWN,
    CONNECTING,
    TRIAL,
    UP
  }

  final Endpoint endpoint;
  private final Shared shared;
  int weight;
  long capacityPages;

  /** Reads that it has been asked for and has not answered. */
  int staging;

  long diskBytes;
  long fetchedBytes;

  /** Counts its connections, since what was learned over one says nothing of the next. */
  int connections;

  private State state = State.DOWN;
  private @Nullable Link link;
  private long retryNanos = FIRST_RETRY_NANOS;
  private long retryAtNanos = System.nanoTime();
  private long trialEndsNanos = retryAtNanos;
  private long probedNanos = retryAtNanos;
  private boolean warned;
  private String problem = "";

  Peer(Shared shared, Endpoint endpoint) {
    this.shared = shared;
    this.endpoint = endpoint;
  }

  /** Whether a reader may be made to wait for it. */
  boolean isUp() {
    return state == State.UP;
  }

  /** Whether no connection to it has failed yet. */
  boolean isUntried() {
    return problem.isEmpty();
  }

  boolean takesWork() {
    return isUp() && weight > 0;
  }

  boolean hasRoomToStage() {
    int full = Message.Member.FULL_WEIGHT;
    int share = (shared.depth * weight + full - 1) / full;
    return takesWork() && staging < Math.max(share, Math.min(2, shared.depth));
  }

  boolean hasRoomForPages() {
    return link != null && link.hasRoomForPages();
  }

  boolean takesEvictions() {
    return takesWork() && hasRoomForPages();
  }

  /** See {@link Link#send}. */
  boolean send(Message request, Consumer<Message> onReply) {
    return link != null && state != State.CONNECTING && link.send(request, onReply);
  }

  /** Whether it is on trial and due for another chance. */
  boolean wantsProbe() {
    return state == State.TRIAL && weight > 0 && System.nanoTime() - probedNanos > PROBE_GAP_NANOS;
  }

  /** Ends its trial if a full queue of reads like this one would be served in time. */
  void probe(Message.Stage read) {
    long sent = System.nanoTime();
    probedNanos = sent;
    send(
        read,
        reply -> {
          long queueMillis = (System.nanoTime() - sent) * shared.depth / 1_000_000;
          boolean fromDisk = reply instanceof Message.Staged staged && staged.diskBytes() > 0;
          if (fromDisk && queueMillis < shared.timeoutMillis) {
            trialEndsNanos = sent;
          }
        });
  }

  /** Connects if it is time to, and gives up on a node that has stopped answering. */
  void tend(ClusterKey key, Runnable onUp) {
    long now = System.nanoTime();
    if (state == State.DOWN && now - retryAtNanos >= 0) {
      state = State.CONNECTING;
      Link fresh = new Link(shared);
      link = fresh;
      shared.start("reader", () -> converse(fresh, key, onUp));
    } else if (state == State.CONNECTING) {
      if (link != null && link.longestWaitMillis() > Link.CONNECT_MILLIS) {
        drop("it did not answer");
      }
    } else if (link != null && link.longestWaitMillis() > 4 * shared.timeoutMillis) {
      timedOut();
    } else if (state == State.TRIAL && now - trialEndsNanos >= 0) {
      enter(State.UP);
      onUp.run();
    }
  }

  /** It has taken too long. */
  void timedOut() {
    if (link != null && state != State.CONNECTING) {
      shared.counters.timeouts++;
      distrust("it did not answer in time");
    }
  }

  /** Disconnects, and puts it on trial for when it is back. */
  void distrust(String reason) {
    trialEndsNanos = System.nanoTime() + TRIAL_NANOS;
    drop(reason);
  }

  /** Disconnects, and forgets the pages that it had. */
  void drop(String reason) {
    Link old = link;
    if (old != null) {
      link = null;
      problem = reason;
      retryAtNanos = System.nanoTime() + retryNanos;
      retryNanos = Math.min(2 * retryNanos, LAST_RETRY_NANOS);
      enter(State.DOWN);
      old.close();
      shared.members.forgetPagesOf(this);
      shared.changed();
    }
  }

  /** Closes its socket as the agent stops, and leaves its state for the counters at exit. */
  void hangUp() {
    if (link != null) {
      link.close();
    }
  }

  Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", endpoint.toString());
    fields.put("state", state.name().toLowerCase(Locale.ROOT));
    fields.put("weight", weight);
    fields.put("diskBytes", diskBytes);
    fields.put("fetchedBytes", fetchedBytes);
    fields.put("lastProblem", problem);
    return fields;
  }

  private void converse(Link own, ClusterKey key, Runnable onUp) {
    try {
      own.run(
          endpoint,
          key,
          () -> {
            if (link == own) {
              connections++;
              // In TLS 1.3 a client learns only from a reply that its key was accepted.
              own.send(new Message.AskView(), reply -> greeted(reply, onUp));
            }
          });
    } catch (IOException | SecurityException e) {
      lost(own, e.getMessage() == null ? e.toString() : e.getMessage());
    }
  }

  private void greeted(Message reply, Runnable onUp) {
    if (reply instanceof Message.View) {
      retryNanos = FIRST_RETRY_NANOS;
      warned = true;
      enter(System.nanoTime() - trialEndsNanos >= 0 ? State.UP : State.TRIAL);
      onUp.run();
    }
  }

  private void lost(Link own, String reason) {
    boolean isNews;
    boolean neverWorked;
    synchronized (shared) {
      isNews = link == own && !reason.equals(problem) && !shared.stopped;
      neverWorked = !warned;
      warned = true;
      if (link == own && !shared.stopped) {
        drop(reason);
      }
    }
    if (isNews && neverWorked) {
      Log.warn("cluster node " + endpoint + " cannot be used; going on without it: " + reason);
    } else if (isNews) {
      Log.info("cluster node " + endpoint + " was lost: " + reason);
    }
  }

  private void enter(State next) {
    state = next;
    shared.members.changes++;
  }
}
