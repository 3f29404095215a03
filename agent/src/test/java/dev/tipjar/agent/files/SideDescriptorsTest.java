package dev.tipjar.agent.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.agent.os.FileKey;
import dev.tipjar.agent.os.Stat;
import java.io.FileDescriptor;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** When the agent's own descriptors are closed, over a kernel whose calls can be held up. */
@Timeout(60)
class SideDescriptorsTest implements DescriptorCalls, SideDescriptor.User {
  private static final String PATH = "/mnt/a";
  private static final FileKey KEY = new FileKey(1, 7);
  private static final int NATIVE_NUMBER = 99;

  private final Map<Integer, String> open = new ConcurrentHashMap<>();
  private final Set<Long> locked = new HashSet<>();
  private final List<String> events = new CopyOnWriteArrayList<>();
  private final Queue<Runnable> workers = new ArrayDeque<>();
  private final SideDescriptors sides = new SideDescriptors(new Writers(), workers::add, this);
  private int nextNumber = 10;
  private boolean openInApplication;
  private Runnable duringOpen = () -> {};
  private Runnable duringClose = () -> {};

  @Test
  void aWorkerClosesItAsSoonAsItsReadsAreDone() {
    SideDescriptor first = acquire(0, false);
    SideDescriptor second = acquire(500, false);
    sides.release(first, 0);
    runWorkers();
    assertThat(open).hasSize(1);

    sides.release(second, 0);
    assertThat(open).as("not on the thread that read").hasSize(1);
    runWorkers();
    assertThat(events).containsExactly("finished", "closed");
    assertThat(open).isEmpty();
  }

  @Test
  void readsElsewhereGetDescriptorsOfTheirOwnAndARunKeepsToOne() {
    SideDescriptor first = acquire(0, true);
    assertThat(acquire(5000, true)).isNotSameAs(first);
    assertThat(acquire(100, true)).isSameAs(first);
  }

  @Test
  void itStaysOpenWhileNativeCodeHasTheFileOpenAndGoesAfterwards() throws InterruptedException {
    open.put(NATIVE_NUMBER, PATH);
    sides.release(acquire(0, false), 0);
    runWorkers();
    assertThat(events).doesNotContain("closed");

    open.remove(NATIVE_NUMBER);
    // A look at the descriptors is trusted for a fraction of a millisecond.
    Thread.sleep(2);
    sides.retryCloses();
    runWorkers();
    assertThat(open).isEmpty();
  }

  @Test
  void itStaysOpenWhileTheFileIsLockedUnderAnotherName() {
    SideDescriptor side = acquire(0, false);
    locked.add(KEY.inode());
    sides.release(side, 0);
    sides.closeAll();
    assertThat(open).hasSize(1);
  }

  @Test
  void oneThatIsStillBeingOpenedDoesNotHideADescriptorOfNativeCode() {
    SideDescriptor first = acquire(0, true);
    open.put(NATIVE_NUMBER, PATH);
    duringOpen =
        () -> {
          sides.release(first, 0);
          runWorkers();
        };
    acquire(5000, true);
    assertThat(events).containsExactly("finished");
  }

  @Test
  void oneOfAFileThatTheApplicationHasOpenGoesWithItsClose() {
    openInApplication = true;
    sides.release(acquire(0, true), 0);
    sides.retryCloses();
    assertThat(workers).isEmpty();
    sides.closeWithApplication(KEY);
    assertThat(open).isEmpty();
  }

  static Stream<Consumer<SideDescriptors>> stepsThatNeedItGone() {
    return Stream.of(
        sides -> sides.removing(PATH),
        SideDescriptors::spawning,
        sides -> sides.closeWithApplication(KEY),
        sides -> sides.awaitClose(KEY));
  }

  @ParameterizedTest
  @MethodSource("stepsThatNeedItGone")
  void theApplicationWaitsOutACloseThatAWorkerHasBegun(Consumer<SideDescriptors> step)
      throws InterruptedException {
    Semaphore begun = new Semaphore(0);
    Semaphore mayEnd = new Semaphore(0);
    duringClose =
        () -> {
          begun.release();
          mayEnd.acquireUninterruptibly();
        };
    sides.release(acquire(0, false), 0);
    Thread worker = new Thread(this::runWorkers);
    worker.start();
    begun.acquire();
    Thread application =
        new Thread(
            () -> {
              step.accept(sides);
              events.add("application goes on");
            });
    application.start();
    application.join(100);
    mayEnd.release();
    application.join();
    worker.join();
    assertThat(events).containsExactly("finished", "closed", "application goes on");
  }

  @Test
  void noneIsOpenedOnAPathThatIsBeingRemoved() {
    sides.removing(PATH);
    assertThat(acquire(0, false)).isNull();
  }

  private SideDescriptor acquire(long offset, boolean alone) {
    return sides.acquire(new SideDescriptor(KEY, PATH, this), PATH, offset, 100, alone);
  }

  private void runWorkers() {
    for (Runnable task = workers.poll(); task != null; task = workers.poll()) {
      task.run();
    }
  }

  @Override
  public void finishedReading(FileDescriptor fd) {
    events.add("finished");
  }

  @Override
  public boolean isOpenInApplication() {
    return openInApplication;
  }

  @Override
  public int open(String path, boolean uncached) {
    duringOpen.run();
    open.put(nextNumber, path);
    return nextNumber++;
  }

  @Override
  public Stat fstat(int number) {
    return new Stat(KEY, 0x8000, 10_000, 0, 0);
  }

  @Override
  public void close(int number) {
    duringClose.run();
    open.remove(number);
    events.add("closed");
  }

  @Override
  public Map<Integer, String> openPaths() {
    return new HashMap<>(open);
  }

  @Override
  public Set<Long> lockedInodes() {
    return Set.copyOf(locked);
  }

  @Override
  public long descriptorLimit() {
    return 65_536;
  }
}
