package dev.tipjar.it.nfs;

import static dev.tipjar.it.nfs.Activity.Counter.FILES_OPENED_AHEAD;
import static dev.tipjar.it.nfs.Activity.Counter.PREFETCHED_BYTES;
import static dev.tipjar.it.nfs.Activity.Counter.READS;
import static dev.tipjar.it.nfs.Scene.require;
import static dev.tipjar.it.nfs.Workload.LATE_STEPS;

import dev.tipjar.it.nfs.Workload.Cost;

/** Checks of what the agent takes off the program's thread, and what that costs the server. */
final class RoundTrips {
  /** Requests beside those of each step: a last close, or a directory's attributes that expire. */
  private static final int SPARE_REQUESTS = 3;

  private RoundTrips() {}

  /** Three reads in four need no round trip of the program's. */
  static String strides(Scene scene) throws Exception {
    // With noac the kernel asks the server for attributes at every read.
    int unavoidable = scene.mount == Mount.NOAC ? LATE_STEPS : 0;
    Costs costs = measure(scene, Workload.STRIDES);
    costs.requireGain(unavoidable + LATE_STEPS / 4);
    scene.agent.requireSome(PREFETCHED_BYTES);
    return costs.toString();
  }

  static String streamedFiles(Scene scene) throws Exception {
    return smallFiles(scene, Workload.STREAMED_FILES);
  }

  static String wholeFiles(Scene scene) throws Exception {
    return smallFiles(scene, Workload.WHOLE_FILES);
  }

  /** Where the kernel asks the server at every step, the agent must at least do no harm. */
  static String harmlessStrides(Scene scene) throws Exception {
    String figures = harmless(scene, Workload.STRIDES);
    scene.agent.requireSome(READS);
    return figures;
  }

  static String harmlessFiles(Scene scene) throws Exception {
    String figures = harmless(scene, Workload.STREAMED_FILES);
    scene.requireLookAhead();
    return figures;
  }

  /** An open on v3 always asks for attributes. On v4.2 a delegation lets the client answer it. */
  private static String smallFiles(Scene scene, Workload workload) throws Exception {
    int unavoidable = scene.mount == Mount.V3 ? LATE_STEPS : 0;
    Costs costs = measure(scene, workload);
    costs.requireGain(unavoidable + SPARE_REQUESTS);
    scene.agent.requireSome(FILES_OPENED_AHEAD);
    return costs.toString();
  }

  private static String harmless(Scene scene, Workload workload) throws Exception {
    Costs costs = measure(scene, workload);
    costs.requireAtMost(costs.plain.lateRequests() + LATE_STEPS / 10);
    return costs.toString();
  }

  private static Costs measure(Scene scene, Workload workload) throws Exception {
    workload.makeData(scene.onServer.resolve("plain"));
    workload.makeData(scene.onServer.resolve("agent"));
    scene.settle();
    String plain = Scene.order(Order.MEASURE, scene.here.resolve("plain"), workload.ordinal());
    Cost helped = workload.measure(scene.here.resolve("agent"));
    return new Costs(Cost.parse(plain), helped, mostRequests(scene.mount, workload));
  }

  /**
   * The most requests that a run may send, as a multiple of those with no agent. With noac a read
   * ahead asks for attributes as the program's does, and uncached 9p repeats all of an open ahead.
   */
  private static double mostRequests(Mount mount, Workload workload) {
    return mount == (workload == Workload.STRIDES ? Mount.NOAC : Mount.PLAN9) ? 2 : 1.5;
  }

  /** Of the same work on two copies of the data. */
  private record Costs(Cost plain, Cost helped, double mostRequests) {
    void requireGain(int mostOnThread) {
      require(plain.lateRequests() > mostOnThread, "there was nothing to gain: " + this);
      requireAtMost(mostOnThread);
    }

    void requireAtMost(int mostOnThread) {
      require(helped.lateRequests() <= mostOnThread, "over " + mostOnThread + " left: " + this);
      require(helped.requests() <= mostRequests * plain.requests(), "too many in all: " + this);
    }

    @Override
    public String toString() {
      return helped + "; with no agent " + plain;
    }
  }
}
