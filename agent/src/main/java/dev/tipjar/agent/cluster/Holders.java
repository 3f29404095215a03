package dev.tipjar.agent.cluster;

import dev.tipjar.agent.cluster.PageMap.State;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Which nodes can read one file, and which of its pages they have read for other agents. A node is
 * taken to hold the file until it refuses, and again once the directory lists it.
 *
 * <p>This machine's attributes may be out of date, so pages that were read earlier are used only
 * after a node has found the stored file still to be this version.
 */
final class Holders {
  /** The furthest that nodes read ahead. Beyond it, bookkeeping grows and nothing is gained. */
  private static final long MAX_REACH_BYTES = 64 << 20;

  /** Leaves most of global memory to other agents and to evicted pages. */
  private static final int MEMORY_PER_REACH = 4;

  private static final long NOT_HELD_NANOS = 30_000_000_000L;
  private static final long OTHER_REFUSAL_NANOS = 500_000_000L;

  /** How far a node's inventory has been read, over one connection. */
  private record Mark(int connection, long value) {}

  private final Shared shared;
  private final Names names;
  private final Map<Peer, Long> refusedUntil = new HashMap<>();
  private final Map<Peer, Mark> marks = new HashMap<>();
  private final Set<Peer> listing = new HashSet<>();

  /** The nodes that have a file which may be the same. */
  final Set<Peer> unproven = new HashSet<>();

  /** Whether a node with fresh attributes has found the stored file to be this version. */
  boolean confirmed;

  private boolean lookingUp;
  private boolean surveyed;

  /** Whether a node that has pages is still being connected to. */
  private boolean awaitsNode;

  private final long madeNanos = System.nanoTime();
  private long reachBytes;
  private int reachAtChange = -1;

  Holders(Shared shared, Names names) {
    this.shared = shared;
    this.names = names;
  }

  /** Until this, a node might be asked to read what another has in memory already. */
  boolean isSurveyed() {
    return surveyed;
  }

  boolean mayRead(Peer peer) {
    return !refusedUntil.containsKey(peer);
  }

  long reachBytes() {
    if (reachAtChange != shared.members.changes) {
      reachAtChange = shared.members.changes;
      long pages = 0;
      for (Peer peer : shared.members.all()) {
        pages += peer.takesWork() && mayRead(peer) ? peer.capacityPages : 0;
      }
      reachBytes = Math.min(MAX_REACH_BYTES, pages * Pages.BYTES / MEMORY_PER_REACH);
    }
    return reachBytes;
  }

  void refused(Peer peer, Message.Reason reason) {
    boolean lasting = reason == Message.Reason.NOT_HELD || reason == Message.Reason.BAD_REQUEST;
    refusedUntil.put(peer, System.nanoTime() + (lasting ? NOT_HELD_NANOS : OTHER_REFUSAL_NANOS));
    if (reason == Message.Reason.UNPROVEN) {
      unproven.add(peer);
    } else if (lasting) {
      unproven.remove(peer);
    }
    reachAtChange = -1;
  }

  /** Asks the directory, and then each node that has pages for those that are new. */
  void survey() {
    long now = System.nanoTime();
    refusedUntil.values().removeIf(until -> now - until >= 0);
    reachAtChange = -1;
    Peer informant = shared.members.informant();
    if (!lookingUp && informant != null) {
      lookingUp = informant.send(new Message.Lookup(names.shared()), this::listed);
    }
  }

  private void listed(Message reply) {
    lookingUp = false;
    awaitsNode = false;
    if (reply instanceof Message.Listing found) {
      found.onDisk().forEach(node -> refusedUntil.remove(shared.members.at(node)));
      reachAtChange = -1;
      for (Endpoint node : found.inMemory()) {
        Peer peer = shared.members.at(node);
        awaitsNode |= peer != null && !peer.isUp() && peer.isUntried();
        if (peer != null && !listing.contains(peer)) {
          askInventory(peer);
        }
      }
    }
    endSurveyIfDone();
  }

  private void askInventory(Peer peer) {
    Mark mark = marks.get(peer);
    long after = mark != null && mark.connection == peer.connections ? mark.value : 0;
    if (peer.isUp()
        && peer.send(new Message.AskInventory(names.shared(), after), reply -> take(peer, reply))) {
      listing.add(peer);
    }
  }

  private void take(Peer peer, Message reply) {
    listing.remove(peer);
    if (reply instanceof Message.Inventory inventory && !inventory.spans().isEmpty()) {
      if (confirmed) {
        adopt(peer, inventory);
      } else {
        confirm(peer, inventory);
      }
    }
    endSurveyIfDone();
  }

  /** Asks for a page that the node has already, which makes it check its file and read nothing. */
  private void confirm(Peer peer, Message.Inventory inventory) {
    Span first = inventory.spans().get(0);
    Span page = new Span(first.segment(), first.firstPage(), 1);
    Message.Stage request = new Message.Stage(names.version(), page, Message.COPY);
    if (mayRead(peer) && peer.send(request, reply -> checked(peer, inventory, reply))) {
      listing.add(peer);
    }
  }

  private void checked(Peer peer, Message.Inventory inventory, Message reply) {
    listing.remove(peer);
    if (reply instanceof Message.Staged staged && staged.shared()) {
      confirmed = true;
      adopt(peer, inventory);
    } else if (reply instanceof Message.Refused refused) {
      refused(peer, refused.reason());
    }
    endSurveyIfDone();
  }

  private void adopt(Peer peer, Message.Inventory inventory) {
    for (Span span : inventory.spans()) {
      shared.pages.move(names, span, State.ABSENT, State.SHARED);
    }
    marks.put(peer, new Mark(peer.connections, inventory.mark()));
    if (inventory.more()) {
      askInventory(peer);
    }
  }

  private void endSurveyIfDone() {
    boolean overdue = (System.nanoTime() - madeNanos) / 1_000_000 > shared.timeoutMillis;
    surveyed |= overdue || (listing.isEmpty() && !awaitsNode);
    shared.changed();
  }
}
