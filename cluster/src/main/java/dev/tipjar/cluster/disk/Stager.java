package dev.tipjar.cluster.disk;

import dev.tipjar.cluster.memory.GlobalMemory;
import dev.tipjar.cluster.memory.Namespace;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Message.Reason;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Disk-to-global prefetching: of all agents' requests, the one needed soonest is read first. */
public final class Stager {
  private static final int MAX_QUEUED = 1024;

  /** A hint that is further off than this goes by its arrival, so that none can starve. */
  private static final int LONGEST_DELAY_MILLIS = 100;

  private record Job(
      Message.Stage request,
      Namespace asker,
      Digest sharedId,
      long dueNanos,
      BooleanSupplier wanted,
      Consumer<Message> reply) {
    boolean isSameRead(Job other) {
      return sharedId.equals(other.sharedId) && request.span().equals(other.request.span());
    }
  }

  private final Replicas replicas;
  private final GlobalMemory memory;
  private final PriorityQueue<Job> queue =
      new PriorityQueue<>(Comparator.comparingLong(Job::dueNanos));
  private final List<Job> running = new ArrayList<>();

  /** Starts one thread for each read that may be in flight. */
  public Stager(Replicas replicas, GlobalMemory memory, int depth) {
    this.replicas = replicas;
    this.memory = memory;
    for (int i = 0; i < depth; i++) {
      Thread thread = new Thread(this::work, "disk-" + i);
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Queues a request, which gets one reply unless it is no longer wanted when its turn comes. */
  public void submit(
      Message.Stage request, Namespace asker, BooleanSupplier wanted, Consumer<Message> reply)
      throws Refusal {
    long size = request.file().size();
    if (size <= 0 || request.span().endPage() > Pages.count(size)) {
      throw new Refusal(Reason.BAD_REQUEST, "those pages lie beyond the end of the file");
    }
    long delayMillis = Math.max(0, Math.min(request.dueMillis(), LONGEST_DELAY_MILLIS));
    Job job =
        new Job(
            request,
            asker,
            request.file().sharedId(),
            System.nanoTime() + delayMillis * 1_000_000,
            wanted,
            reply);
    synchronized (queue) {
      if (queue.size() >= MAX_QUEUED) {
        throw new Refusal(Reason.NO_ROOM, MAX_QUEUED + " reads are waiting for this node's disk");
      }
      queue.add(job);
      queue.notifyAll();
    }
  }

  private void work() {
    ByteBuffer buffer = ExportedFile.allocate(Span.MAX_PAGES);
    for (Job job = next(); job != null; job = next()) {
      try {
        if (job.wanted.getAsBoolean()) {
          job.reply.accept(stage(job, buffer));
        }
      } catch (Refusal e) {
        job.reply.accept(e.reply());
      } catch (RuntimeException e) {
        job.reply.accept(new Message.Refused(Reason.FAILED, e.getClass().getName()));
      } finally {
        synchronized (queue) {
          running.remove(job);
          queue.notifyAll();
        }
      }
    }
  }

  /** A job waits for another that reads the same pages, and then finds them in memory. */
  private @Nullable Job next() {
    synchronized (queue) {
      try {
        while (queue.isEmpty()) {
          queue.wait();
        }
        Job job = queue.remove();
        while (running.stream().anyMatch(job::isSameRead)) {
          queue.wait();
        }
        running.add(job);
        return job;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return null;
      }
    }
  }

  /** The file is checked even if its pages are in memory: an agent's version may be out of date. */
  private Message stage(Job job, ByteBuffer buffer) throws Refusal {
    FileVersion wanted = job.request.file();
    Span span = job.request.span();
    int dueMillis = job.request.dueMillis();
    try (Replica replica = replicas.open(wanted, job.asker, buffer)) {
      Digest id = replica.shared() ? job.sharedId : wanted.id();
      Digest name = (replica.shared() ? Namespace.SHARED : job.asker).nameOf(id);
      if (memory.revalue(name, span, dueMillis)) {
        return new Message.Staged(0, replica.shared());
      }
      if (memory.admits(dueMillis)) {
        long offset = span.firstPage() * Pages.BYTES;
        int length = (int) Math.min((long) span.pages() * Pages.BYTES, wanted.size() - offset);
        replica.read(offset, length, buffer);
        if (memory.put(name, span, dueMillis, seal(id, span, buffer))) {
          return new Message.Staged(length, replica.shared());
        }
      }
    } catch (IOException e) {
      throw new Refusal(Reason.FAILED, "this node could not read its file: " + e.getMessage());
    }
    throw new Refusal(Reason.NO_ROOM, "every page here is needed sooner");
  }

  private static List<byte[]> seal(Digest id, Span span, ByteBuffer buffer) {
    List<byte[]> sealed = new ArrayList<>();
    for (long number = span.firstPage(); buffer.hasRemaining(); number++) {
      int bytes = Math.min(Pages.BYTES, buffer.remaining());
      byte[] page = Pages.allocate(bytes);
      buffer.get(page, 0, bytes);
      sealed.add(Pages.seal(id, number, page));
    }
    return sealed;
  }
}
