package dev.tipjar.agent.cluster;

import dev.tipjar.agent.cluster.PageMap.State;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends evicted pages to global memory, neighbours together, where only this agent can find them.
 * For a page that is there already it sends only the new value. A page that fits no node's
 * connection is dropped.
 */
final class Spill {
  private final Shared shared;
  private @Nullable Batch batch;

  private static final class Batch {
    final Names names;

    /** {@link State#COMING} for pages that go with their bytes. */
    final State state;

    final int dueMillis;
    final List<byte[]> pages = new ArrayList<>();
    Span span;

    Batch(Names names, State state, Span span, int dueMillis) {
      this.names = names;
      this.state = state;
      this.span = span;
      this.dueMillis = dueMillis;
    }

    /** Grows by a page at either end if it can, since eviction often runs backwards. */
    boolean takes(Names file, State other, Span one) {
      long page = one.firstPage();
      if (!names.own().equals(file.own())
          || other != state
          || one.segment() != span.segment()
          || span.pages() == Members.EXTENT_PAGES
          || (page != span.endPage() && page != span.firstPage() - 1)) {
        return false;
      }
      span = new Span(span.segment(), Math.min(page, span.firstPage()), span.pages() + 1);
      return true;
    }
  }

  Spill(Shared shared) {
    this.shared = shared;
  }

  /** Adds a range that starts at a page. */
  void add(Names names, long offset, long address, int length, int dueMillis) {
    for (int done = 0; done < length; done += Pages.BYTES) {
      long page = (offset + done) / Pages.BYTES;
      State state = shared.pages.stateOf(names, page);
      if (state == State.ABSENT) {
        send(names, page, address + done, Math.min(Pages.BYTES, length - done), dueMillis);
      } else if (state != State.COMING) {
        join(names, state, new Span(shared.pages.segmentOf(names, page), page, 1), dueMillis);
      }
    }
  }

  /** Sends what has been gathered. */
  void flush() {
    Batch full = batch;
    batch = null;
    if (full == null) {
      return;
    }
    Peer owner = shared.members.ownerOf(full.span.segment());
    boolean withBytes = full.state == State.COMING;
    Message.Put put =
        new Message.Put(full.names.of(full.state), full.span, full.dueMillis, full.pages);
    boolean sent =
        owner != null
            && owner.isUp()
            && (withBytes || owner.hasRoomForPages())
            && owner.send(put, reply -> settle(full, reply instanceof Message.Done));
    if (!sent && withBytes) {
      settle(full, false);
    }
  }

  private void send(Names names, long page, long address, int length, int dueMillis) {
    int segment = shared.members.place(names.shared(), page, Peer::takesEvictions);
    if (segment != Members.NOWHERE) {
      byte[] bytes = Pages.allocate(length);
      Memory.copy(address, bytes, 0, length);
      Span one = new Span(segment, page, 1);
      Batch joined = join(names, State.COMING, one, dueMillis);
      joined.pages.add(
          (int) (page - joined.span.firstPage()), Pages.seal(names.own(), page, bytes));
      shared.pages.move(names, one, State.ABSENT, State.COMING);
    }
  }

  private Batch join(Names names, State state, Span one, int dueMillis) {
    if (batch == null || !batch.takes(names, state, one)) {
      flush();
      batch = new Batch(names, state, one, dueMillis);
    }
    return batch;
  }

  private void settle(Batch sent, boolean kept) {
    if (!kept) {
      shared.pages.move(sent.names, sent.span, sent.state, State.ABSENT);
    } else if (sent.state == State.COMING) {
      shared.pages.move(sent.names, sent.span, State.COMING, State.OWN);
      for (byte[] page : sent.pages) {
        shared.counters.sentBytes += page.length - Pages.SEAL_BYTES;
      }
    }
    shared.changed();
  }
}
