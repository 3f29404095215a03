package dev.tipjar.agent.cluster;

import dev.tipjar.agent.cluster.PageMap.State;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.Tier.Place;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One read from global memory, within one deadline. It may run on the application's thread, whose
 * interrupt it leaves alone. Only this thread writes to the destination, so a late reply cannot.
 */
final class GlobalRead {
  private final Shared shared;
  private final Names names;
  private final long offset;
  private final int length;
  private final long deadlineNanos;

  /** The pages that one node is asked for. */
  private static final class Part {
    final Peer peer;
    final Span span;
    final State state;
    final Latch answered = new Latch();
    volatile @Nullable Message reply;

    Part(Peer peer, Span span, State state) {
      this.peer = peer;
      this.span = span;
      this.state = state;
    }

    void answer(Message message) {
      reply = message;
      answered.open();
    }
  }

  GlobalRead(Shared shared, Names names, long offset, int length) {
    this.shared = shared;
    this.names = names;
    this.offset = offset;
    this.length = length;
    deadlineNanos = System.nanoTime() + shared.timeoutMillis * 1_000_000;
  }

  /** Returns whether every byte is now at the address. */
  boolean into(long address) {
    List<Part> parts = new ArrayList<>();
    shared.changes.await(deadlineNanos - System.nanoTime(), this::isStaged);
    boolean complete;
    synchronized (shared) {
      blameLateNode();
      complete = ask(parts);
    }
    for (Part part : parts) {
      complete = complete && receive(part, address);
    }
    return complete;
  }

  private boolean isStaged() {
    synchronized (shared) {
      if (firstComingPage() >= 0) {
        shared.spill.flush();
      }
      return firstComingPage() < 0;
    }
  }

  private void blameLateNode() {
    long page = leftMillis() <= 0 ? firstComingPage() : -1;
    Peer owner = page < 0 ? null : shared.members.ownerOf(shared.pages.segmentOf(names, page));
    if (owner != null) {
      owner.timedOut();
    }
  }

  /** The first of these pages that is still on its way into global memory, or -1. */
  private long firstComingPage() {
    for (long page = firstPage(); page < endPage(); page++) {
      if (shared.pages.stateOf(names, page) == State.COMING) {
        return page;
      }
    }
    return -1;
  }

  private boolean ask(List<Part> parts) {
    for (long page = firstPage(); page < endPage(); ) {
      int segment = shared.pages.segmentOf(names, page);
      State state = shared.pages.stateOf(names, page);
      int count = 0;
      while (page + count < endPage()
          && count < Span.MAX_PAGES
          && isHeld(page + count, segment, state)) {
        count++;
      }
      if (count == 0) {
        return false;
      }
      Span span = new Span(segment, page, count);
      Peer owner = shared.members.ownerOf(segment);
      Part part = owner != null && owner.isUp() ? new Part(owner, span, state) : null;
      if (part == null || !part.peer.send(new Message.Get(names.of(state), span), part::answer)) {
        shared.pages.move(names, span, state, State.ABSENT);
        return false;
      }
      parts.add(part);
      page += count;
    }
    return true;
  }

  private boolean receive(Part part, long address) {
    // A node is not to blame for time that another has used up.
    boolean answered = part.answered.await(Math.max(leftMillis(), shared.timeoutMillis / 2));
    long copied = part.reply instanceof Message.Content content ? copy(part, content, address) : 0;
    synchronized (shared) {
      if (copied > 0) {
        part.peer.fetchedBytes += copied;
        shared.counters.fetchedBytes += copied;
        return true;
      }
      shared.pages.move(names, part.span, part.state, State.ABSENT);
      if (!answered) {
        part.peer.timedOut();
      } else if (part.reply instanceof Message.Content) {
        shared.counters.badChecksums++;
        part.peer.distrust("it sent a damaged page");
      }
      return false;
    }
  }

  /** Returns the bytes copied, or 0 unless the pages are exactly those that were asked for. */
  private long copy(Part part, Message.Content content, long address) {
    if (content.pages().size() != part.span.pages()) {
      return 0;
    }
    Digest id = names.of(part.state);
    long copied = 0;
    long number = part.span.firstPage();
    for (byte[] page : content.pages()) {
      long at = number * Pages.BYTES - offset;
      int bytes = (int) Math.min(Pages.BYTES, length - at);
      if (page.length != bytes + Pages.SEAL_BYTES || !Pages.isIntact(id, number++, page)) {
        return 0;
      }
      Memory.copy(page, 0, address + at, bytes);
      copied += bytes;
    }
    return copied;
  }

  private boolean isHeld(long page, int segment, State state) {
    return state.place == Place.HELD
        && shared.pages.stateOf(names, page) == state
        && shared.pages.segmentOf(names, page) == segment;
  }

  private long firstPage() {
    return offset / Pages.BYTES;
  }

  private long endPage() {
    return Pages.count(offset + length);
  }

  private long leftMillis() {
    return (deadlineNanos - System.nanoTime()) / 1_000_000;
  }
}
