package dev.tipjar.cluster.server;

import dev.tipjar.cluster.disk.Refusal;
import dev.tipjar.cluster.disk.Replicas;
import dev.tipjar.cluster.disk.Stager;
import dev.tipjar.cluster.grid.Epochs;
import dev.tipjar.cluster.memory.GlobalMemory;
import dev.tipjar.cluster.memory.Namespace;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Message.Reason;
import dev.tipjar.wire.Message.Refused;
import dev.tipjar.wire.Pages;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Answers agents' requests. A busy node still gives back what it holds, but takes on nothing. */
public final class Requests {
  private static final Logger LOG = Logger.getLogger(Requests.class.getName());
  private static final Refused BUSY = new Refused(Reason.NO_ROOM, "this node is busy");
  private static final Refused ABSENT = new Refused(Reason.ABSENT, "those pages are not here");

  private final Epochs epochs;
  private final GlobalMemory memory;
  private final Replicas replicas;
  private final Stager stager;

  /** Joins the parts of a node. */
  public Requests(Epochs epochs, GlobalMemory memory, Replicas replicas, Stager stager) {
    this.epochs = epochs;
    this.memory = memory;
    this.replicas = replicas;
    this.stager = stager;
  }

  /** Replies at once, or later and from another thread if a disk must be read. */
  void handle(Message request, Namespace own, BooleanSupplier wanted, Consumer<Message> reply) {
    try {
      if (request instanceof Message.Stage stage && !epochs.isBusy()) {
        stager.submit(stage, own, wanted, reply);
      } else {
        reply.accept(answer(request, own));
      }
    } catch (Refusal e) {
      reply.accept(e.reply());
    } catch (RuntimeException e) {
      LOG.log(Level.FINE, "a request failed", e);
      reply.accept(new Refused(Reason.FAILED, e.getClass().getName()));
    }
  }

  /** Forgets what a connection has left. */
  void ended(Namespace own) {
    try {
      memory.discard(own);
    } catch (RuntimeException e) {
      LOG.log(Level.FINE, "an agent's pages are left to age", e);
    }
  }

  private Message answer(Message request, Namespace own) throws Refusal {
    if (request instanceof Message.Get get) {
      List<byte[]> pages = memory.get(own.nameOf(get.id()), get.span());
      if (pages == null) {
        pages = memory.get(Namespace.SHARED.nameOf(get.id()), get.span());
      }
      return pages == null ? ABSENT : new Message.Content(pages);
    } else if (request instanceof Message.Put put) {
      return put(put, own);
    } else if (request instanceof Message.AskView) {
      return epochs.view();
    } else if (request instanceof Message.Lookup lookup) {
      return epochs.listing(Namespace.SHARED.nameOf(lookup.id()));
    } else if (request instanceof Message.AskInventory ask) {
      return memory.inventory(Namespace.SHARED.nameOf(ask.id()), ask.after());
    } else if (request instanceof Message.Prove prove && !epochs.isBusy()) {
      replicas.prove(prove.file(), own, prove.content());
      return new Message.Done();
    } else if (request instanceof Message.Prove || request instanceof Message.Stage) {
      return BUSY;
    }
    return new Refused(Reason.BAD_REQUEST, request.getClass().getSimpleName() + " is no request");
  }

  private Message put(Message.Put put, Namespace own) {
    Digest name = own.nameOf(put.id());
    if (put.pages().isEmpty()) {
      boolean held =
          memory.revalue(name, put.span(), put.dueMillis())
              || memory.revalue(Namespace.SHARED.nameOf(put.id()), put.span(), put.dueMillis());
      return held ? new Message.Done() : ABSENT;
    } else if (epochs.isBusy()) {
      return BUSY;
    } else if (put.pages().size() != put.span().pages()) {
      return new Refused(Reason.BAD_REQUEST, "the pages do not fill their span");
    }
    for (int i = 0; i < put.pages().size(); i++) {
      if (!Pages.isIntact(put.id(), put.span().firstPage() + i, put.pages().get(i))) {
        return new Refused(Reason.BAD_REQUEST, "a page fails its checksum");
      }
    }
    return memory.put(name, put.span(), put.dueMillis(), put.pages())
        ? new Message.Done()
        : new Refused(Reason.NO_ROOM, "every page here is needed sooner");
  }
}
