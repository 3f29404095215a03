package dev.tipjar.agent.cluster;

import dev.tipjar.cache.Tier.Place;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends pages from this machine to global memory, neighbours together. For a page that is there
 * already it sends only the new value. A page that fits no node's connection is dropped. A copy of
 * a block that is still in the cache gives way first, since its eviction is a second chance.
 */
final class Spill {
  private final Shared shared;
  private @Nullable Batch batch;

  private static final class Batch {
    final Digest id;
    final int dueMillis;
    final boolean withBytes;
    final List<byte[]> pages = new ArrayList<>();
    Span span;

    Batch(Digest id, Span span, int dueMillis, boolean withBytes) {
      this.id = id;
      this.span = span;
      this.dueMillis = dueMillis;
      this.withBytes = withBytes;
    }

    /** Grows by a page at either end if it can, since eviction often runs backwards. */
    boolean takes(Digest file, Span one, boolean bytes) {
      long page = one.firstPage();
      if (!id.equals(file)
          || bytes != withBytes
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

  /** Adds a range that starts at a page. A mere copy does not lower the value of what is there. */
  void add(Digest id, long offset, long address, int length, int dueMillis) {
    for (int done = 0; done < length; done += Pages.BYTES) {
      long page = (offset + done) / Pages.BYTES;
      Place place = shared.pages.placeOf(id.first(), page);
      if (place == Place.STORAGE) {
        send(id, page, address + done, Math.min(Pages.BYTES, length - done), dueMillis);
      } else if (place == Place.HELD && dueMillis != Message.COPY) {
        join(id, new Span(shared.pages.segmentOf(id.first(), page), page, 1), dueMillis, false);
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
    Message.Put put = new Message.Put(full.id, full.span, full.dueMillis, full.pages);
    boolean sent =
        owner != null
            && owner.isUp()
            && (full.withBytes || owner.hasRoomForPages())
            && owner.send(put, reply -> settle(put, reply instanceof Message.Done));
    if (!sent && full.withBytes) {
      settle(put, false);
    }
  }

  private void send(Digest id, long page, long address, int length, int dueMillis) {
    int segment =
        shared.members.place(
            id, page, dueMillis == Message.COPY ? Peer::takesCopies : Peer::takesEvictions);
    if (segment != Members.NOWHERE) {
      byte[] bytes = Pages.allocate(length);
      Memory.copy(address, bytes, 0, length);
      Span one = new Span(segment, page, 1);
      Batch joined = join(id, one, dueMillis, true);
      joined.pages.add((int) (page - joined.span.firstPage()), Pages.seal(id, page, bytes));
      shared.pages.move(id.first(), one, Place.STORAGE, Place.COMING);
    }
  }

  private Batch join(Digest id, Span one, int dueMillis, boolean withBytes) {
    if (batch == null || !batch.takes(id, one, withBytes)) {
      flush();
      batch = new Batch(id, one, dueMillis, withBytes);
    }
    return batch;
  }

  private void settle(Message.Put put, boolean kept) {
    Place from = put.pages().isEmpty() ? Place.HELD : Place.COMING;
    shared.pages.move(put.id().first(), put.span(), from, kept ? Place.HELD : Place.STORAGE);
    for (byte[] page : put.pages()) {
      shared.counters.sentBytes += kept ? page.length - Pages.SEAL_BYTES : 0;
    }
    shared.changed();
  }
}
