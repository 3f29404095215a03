package dev.tipjar.agent.cluster;

import dev.tipjar.wire.Digest;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Span;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The nodes, and which of them owns each segment, as the cluster last said. */
final class Members {
  /** What {@link #place} returns when no node will do. */
  static final int NOWHERE = -1;

  /** This many pages in a row share a first choice of segment. */
  static final int EXTENT_PAGES = 64;

  // Odd, so that extents and choices each visit every segment.
  private static final int EXTENT_STEP = 167;
  private static final int CHOICE_STEP = 59;

  private final PageMap pages;
  private final Map<Endpoint, Peer> peers = new LinkedHashMap<>();
  private final Set<Peer> seeds = new HashSet<>();
  private final @Nullable Peer[] owners = new Peer[Span.SEGMENTS];

  /** Moves whenever a node's use may have changed. */
  int changes;

  private boolean hasView;

  Members(PageMap pages) {
    this.pages = pages;
  }

  /** Adds a node that is tried whether or not the cluster lists it. */
  void addSeed(Peer seed) {
    peers.put(seed.endpoint, seed);
    seeds.add(seed);
  }

  boolean hasView() {
    return hasView;
  }

  Collection<Peer> all() {
    return peers.values();
  }

  @Nullable Peer at(Endpoint endpoint) {
    return peers.get(endpoint);
  }

  /** Null for {@link #NOWHERE} too. */
  @Nullable Peer ownerOf(int segment) {
    return segment == NOWHERE ? null : owners[segment];
  }

  /** The node to ask about the cluster: the same one for as long as it is up. */
  @Nullable Peer informant() {
    return peers.values().stream().filter(Peer::isUp).findFirst().orElse(null);
  }

  /** Takes on a new view. This agent's own pages are out of reach once their segment has moved. */
  void apply(Message.View view, Function<Endpoint, Peer> newPeer) {
    List<Peer> listed = new ArrayList<>();
    for (Message.Member member : view.members()) {
      Peer peer = peers.computeIfAbsent(member.endpoint(), newPeer);
      peer.weight = member.weight();
      peer.capacityPages = Math.max(0, Math.min(member.capacityPages(), Integer.MAX_VALUE));
      listed.add(peer);
    }
    for (Peer peer : List.copyOf(peers.values())) {
      if (!listed.contains(peer)) {
        peer.weight = 0;
        if (!seeds.contains(peer)) {
          peer.drop("it has left the cluster");
          peers.remove(peer.endpoint);
        }
      }
    }
    BitSet moved = new BitSet();
    for (int segment = 0; segment < owners.length; segment++) {
      int index = view.owners().get(segment);
      Peer owner = index < 0 ? null : listed.get(index);
      moved.set(segment, owners[segment] != owner);
      owners[segment] = owner;
    }
    pages.forget(moved);
    changes++;
    hasView = true;
  }

  void forgetPagesOf(Peer peer) {
    BitSet segments = new BitSet();
    for (int segment = 0; segment < owners.length; segment++) {
      segments.set(segment, owners[segment] == peer);
    }
    pages.forget(segments);
  }

  /**
   * Chooses a segment for a page. Every agent tries the same segments in the same order, so two
   * that want one page tend to ask one node. On the first lap an owner is accepted in proportion to
   * its weight, and on the second whatever its weight.
   */
  int place(Digest id, long page, Predicate<Peer> suits) {
    if (peers.values().stream().noneMatch(suits)) {
      return NOWHERE;
    }
    long start = id.first() + page / EXTENT_PAGES * EXTENT_STEP;
    for (long choice = 0; choice < 2 * Span.SEGMENTS; choice++) {
      long mixed = start + choice * CHOICE_STEP;
      int segment = (int) (mixed & (Span.SEGMENTS - 1));
      long draw = ((mixed * 0x9E3779B97F4A7C15L) >>> 40) % Message.Member.FULL_WEIGHT;
      Peer owner = owners[segment];
      if (owner != null && (draw < owner.weight || choice >= Span.SEGMENTS) && suits.test(owner)) {
        return segment;
      }
    }
    return NOWHERE;
  }
}
