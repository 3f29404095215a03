package dev.tipjar.demo.apps;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;

/** The pool of the programs that are rewritten to read in parallel: the work that tipjar spares. */
public final class Parallel {
  public static final int THREADS = 64;

  private static final ExecutorService POOL =
      Executors.newFixedThreadPool(
          THREADS,
          work -> {
            Thread thread = new Thread(work, "reader");
            thread.setDaemon(true);
            return thread;
          });

  /** Runs on any thread of the pool. */
  public interface Task<T, R> {
    R apply(T item) throws IOException;
  }

  /** Runs on the caller's thread. */
  public interface Sink<R> {
    void accept(R result) throws IOException;
  }

  private Parallel() {}

  /** Returns the results in the order of the items. */
  public static <T, R> List<R> map(List<T> items, Task<T, R> task) throws IOException {
    List<R> results = new ArrayList<>();
    inOrder(items, items.size(), task, results::add);
    return results;
  }

  public static <T> long sum(List<T> items, Task<T, Long> task) throws IOException {
    return map(items, task).stream().mapToLong(Long::longValue).sum();
  }

  /** Hands over the results in order, with at most {@code window} begun and not yet handed over. */
  public static <T, R> void inOrder(List<T> items, int window, Task<T, R> task, Sink<R> sink)
      throws IOException {
    Queue<Future<R>> begun = new ArrayDeque<>();
    Iterator<T> rest = items.iterator();
    while (rest.hasNext() || !begun.isEmpty()) {
      if (rest.hasNext() && begun.size() < window) {
        T item = rest.next();
        begun.add(POOL.submit(() -> task.apply(item)));
      } else {
        sink.accept(await(begun.remove()));
      }
    }
  }

  /** Cuts a list into a run for each thread, for tasks that must first set something up. */
  public static <T> List<List<T>> shares(List<T> items) {
    List<List<T>> shares = new ArrayList<>();
    int length = (items.size() + THREADS - 1) / THREADS;
    for (int from = 0; from < items.size(); from += length) {
      shares.add(items.subList(from, Math.min(from + length, items.size())));
    }
    return shares;
  }

  /** Returns the offsets at which the chunks of a file start. */
  public static List<Long> chunks(long fileBytes, int chunkBytes) {
    return LongStream.iterate(0, at -> at < fileBytes, at -> at + chunkBytes).boxed().toList();
  }

  private static <R> R await(Future<R> result) throws IOException {
    try {
      return result.get();
    } catch (ExecutionException e) {
      throw new IOException(e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for a read");
    }
  }
}
