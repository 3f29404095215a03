package dev.tipjar.it.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Threads that each repeat a job until they are stopped, or until one of them throws. */
final class Crew {

  private final List<Thread> threads = new ArrayList<>();
  private final CountDownLatch stop = new CountDownLatch(1);
  private volatile boolean failed;

  /** One turn of a thread's work. */
  interface Job {
    void run() throws Exception;
  }

  void repeat(String name, Job job) {
    Runnable loop =
        () -> {
          try {
            while (stop.getCount() > 0) {
              job.run();
            }
          } catch (Throwable e) {
            failed = true;
            e.printStackTrace();
            stop.countDown();
          }
        };
    Thread thread = new Thread(loop, name);
    threads.add(thread);
    thread.start();
  }

  /** Lets them work for a time, and returns whether they still do. */
  boolean worksFor(long millis) throws InterruptedException {
    return !stop.await(millis, TimeUnit.MILLISECONDS);
  }

  /** Lets each finish its turn, and returns whether none has thrown. */
  boolean stop() throws InterruptedException {
    stop.countDown();
    for (Thread thread : threads) {
      thread.join();
    }
    return !failed;
  }
}
