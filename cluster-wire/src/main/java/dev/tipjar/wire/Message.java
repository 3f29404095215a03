package dev.tipjar.wire;

import java.util.List;

/**
 * A request from an agent, or a node's one reply to it. Any request may get {@link Refused}.
 *
 * <p>{@code dueMillis} is the value of a page: how long until its next use or, if negative, how
 * long it counts as having lain unused. The further from 0, the sooner it is replaced.
 */
public sealed interface Message {
  /** The value of an evicted page that no hint covers. */
  int UNHINTED = -5_000;

  /** The value of a page that an agent also has in its own memory. */
  int COPY = -60_000;

  /** Asks for a {@link View}. */
  record AskView() implements Message {}

  /**
   * The cluster in this epoch.
   *
   * @param owners for each segment, an index into {@code members}, or -1
   */
  record View(List<Member> members, List<Integer> owners) implements Message {
    /** Refuses a view that does not hold together. */
    public View {
      if (owners.size() != Span.SEGMENTS) {
        throw new IllegalArgumentException("a view has " + owners.size() + " segments");
      }
      for (int owner : owners) {
        if (owner < -1 || owner >= members.size()) {
          throw new IllegalArgumentException("a segment's owner is no member");
        }
      }
    }
  }

  /**
   * One node in a view.
   *
   * @param weight its share of new work, from 0 for a busy node to {@link #FULL_WEIGHT}
   */
  record Member(Endpoint endpoint, int weight, long capacityPages) {
    /** The weight of the node with the most to give. */
    public static final int FULL_WEIGHT = 16;
  }

  /** Asks the directory for a {@link Listing}. */
  record Lookup(Digest id) implements Message {}

  /**
   * What the directory knows of a version, by its shared name.
   *
   * @param onDisk the nodes that have proved to hold it
   * @param inMemory the nodes that have pages of it
   */
  record Listing(List<Endpoint> onDisk, List<Endpoint> inMemory) implements Message {}

  /**
   * Asks for an {@link Inventory} of the shared pages that a node gained after a mark; at first 0.
   */
  record AskInventory(Digest id, long after) implements Message {}

  /** Pages in one node's memory, the mark to go on from, and whether there are more already. */
  record Inventory(List<Span> spans, long mark, boolean more) implements Message {}

  /** Asks a node to read pages from its own disk into global memory, for a {@link Staged}. */
  record Stage(FileVersion file, Span span, int dueMillis) implements Message {}

  /**
   * The pages are in global memory, and the node has just found its file to be that version.
   *
   * @param diskBytes how many had to be read for it
   * @param shared whether they are under {@link FileVersion#sharedId}, not {@link FileVersion#id}
   */
  record Staged(int diskBytes, boolean shared) implements Message {}

  /** Asks for {@link Content}. */
  record Get(Digest id, Span span) implements Message {}

  /** Sealed pages. */
  record Content(List<byte[]> pages) implements Message {}

  /**
   * Gives sealed pages to global memory, for this connection alone; or, with none, gives a new
   * value to those it has.
   */
  record Put(Digest id, Span span, int dueMillis, List<byte[]> pages) implements Message {}

  /**
   * Has a node hash its replica of a file, and records for this connection the digest of the
   * agent's own, unless that is {@link Digest#NONE}.
   */
  record Prove(FileVersion file, Digest content) implements Message {}

  /** The reply to {@link Put} and {@link Prove}. */
  record Done() implements Message {}

  /** The node did not do it. */
  record Refused(Reason reason, String detail) implements Message {}

  /** Why not. The order is part of the protocol. */
  enum Reason {
    /** The request breaks the protocol, or names something outside the exports. */
    BAD_REQUEST,
    /** A queue is full, the node is busy, or all its pages are worth more. */
    NO_ROOM,
    /** The pages are not in global memory. */
    ABSENT,
    /** The node has no such file, or one that differs. */
    NOT_HELD,
    /** It has a file of that name and size, not yet shown to be the same. */
    UNPROVEN,
    /** Its disk or its peers failed it. */
    FAILED
  }
}
