package dev.tipjar.cluster.server;

import dev.tipjar.cluster.disk.Refusal;
import dev.tipjar.cluster.disk.Replicas;
import dev.tipjar.cluster.disk.Stager;
import dev.tipjar.cluster.grid.Epochs;
import dev.tipjar.cluster.memory.GlobalMemory;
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
  void handle(Message request, BooleanSupplier wanted, Consumer<Message> reply) {
    try {
      if (request instanceof Message.Stage stage && !epochs.isBusy()) {
        stager.submit(stage, wanted, reply);
      } else {
        reply.accept(answer(request));
      }
    } catch (Refusal e) {
      reply.accept(e.reply());
    } catch (RuntimeException e) {
      LOG.log(Level.FINE, "a request failed", e);
      reply.accept(new Refused(Reason.FAILED, e.getClass().getName()));
    }
  }

  private Message answer(Message request) throws Refusal {
    if (request instanceof Message.Get get) {
      List<byte[]> pages = memory.get(get.id(), get.span());
      return pages == null ? ABSENT : new Message.Content(pages);
    } else if (request instanceof Message.Put put) {
      return put(put);
    } else if (request instanceof Message.AskView) {
      return epochs.view();
    } else if (request instanceof Message.Lookup lookup) {
      return epochs.listing(lookup.id());
    } else if (request instanceof Message.AskInventory ask) {
      return memory.inventory(ask.id(), ask.after());
    } else if (request instanceof Message.Prove prove && !epochs.isBusy()) {
      replicas.prove(prove.file(), prove.content());
      return new Message.Done();
    } else if (request instanceof Message.Prove || request instanceof Message.Stage) {
      return BUSY;
    }
    return new Refused(Reason.BAD_REQUEST, request.getClass().getSimpleName() + " is no request");
  }

  private Message put(Message.Put put) {
    if (put.pages().isEmpty()) {
      return memory.revalue(put.id(), put.span(), put.dueMillis()) ? new Message.Done() : ABSENT;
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
    return memory.put(put.id(), put.span(), put.dueMillis(), put.pages())
        ? new Message.Done()
        : new Refused(Reason.NO_ROOM, "every page here is needed sooner");
  }
}
