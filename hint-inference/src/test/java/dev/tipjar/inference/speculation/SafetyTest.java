package dev.tipjar.inference.speculation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.inference.speculation.strategy.Reason;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.RandomAccessFile;
import java.lang.ref.WeakReference;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each test has a loop whose later iterations would do something visible, and leaves it after the
 * first. The hints prove that speculation did run those iterations.
 */
// A thread of its own also keeps speculation out of JUnit's loops.
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SafetyTest {
  private static final AtomicBoolean INITIALIZED = new AtomicBoolean();
  private static final AtomicInteger FINALIZED = new AtomicInteger();
  private static int staticField;

  private final Storage storage = new Storage();
  private Table table;
  private int field;

  @TempDir Path directory;

  /** Something that only speculation gets to do. */
  interface Deed {
    void run() throws Exception;
  }

  @BeforeEach
  void open() throws IOException {
    table = new Table(storage, storage.table(directory.resolve("table"), Storage.BLOCKS));
  }

  @AfterEach
  void close() throws IOException {
    table.close();
    storage.close();
  }

  private void speculateOn(Deed deed) throws Exception {
    for (int block = 0; block < Storage.BLOCKS; block++) {
      if (block > 0) {
        deed.run();
      }
      table.key(block);
      // Speculation cannot see into the storage, so it stays in the loop.
      if (storage.attempts(Reason.FAILED) >= 0) {
        break;
      }
    }
  }

  private void speculatePast(Deed deed) throws Exception {
    speculateOn(deed);
    assertThat(storage.host.hinted.get()).as("%s", storage.speculator.stats()).isGreaterThan(8);
  }

  @Test
  void changesNoFieldArrayOrStatic() throws Exception {
    int[] array = new int[1000];
    List<String> list = new ArrayList<>();
    AtomicLong atomic = new AtomicLong();
    Map<String, String> map = new ConcurrentHashMap<>();
    ByteBuffer direct = ByteBuffer.allocateDirect(64);
    speculatePast(
        () -> {
          field++;
          staticField++;
          array[field]++;
          System.arraycopy(array, 0, array, 500, 100);
          list.add("x");
          atomic.incrementAndGet();
          map.put("k", "v");
          direct.putLong(8, -1);
        });
    assertThat(field + staticField + atomic.get() + direct.getLong(8)).isZero();
    assertThat(array).containsOnly(0);
    assertThat(list).isEmpty();
    assertThat(map).isEmpty();
  }

  @Test
  void writesNoFileSocketOrConsole() throws Exception {
    Path victim = Files.writeString(directory.resolve("victim"), "intact");
    ByteArrayOutputStream console = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(console);
    try (RandomAccessFile open = new RandomAccessFile(victim.toFile(), "rw");
        DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      DatagramPacket packet = new DatagramPacket(new byte[1], 1, socket.getLocalSocketAddress());
      speculatePast(
          () -> {
            out.println("ahead");
            open.write(new byte[] {1});
            open.setLength(1);
            victim.toFile().delete();
            new FileOutputStream(directory.resolve("new").toFile()).close();
            socket.send(packet);
          });
      socket.setSoTimeout(50);
      assertThatThrownBy(() -> socket.receive(packet)).isInstanceOf(SocketTimeoutException.class);
    }
    assertThat(victim).hasContent("intact");
    assertThat(directory.resolve("new")).doesNotExist();
    assertThat(console.size()).isZero();
  }

  static final class Lazy {
    static int count = 1;

    static {
      INITIALIZED.set(true);
    }

    static int next() {
      return count++;
    }
  }

  @Test
  void initialisesNoClass() throws Exception {
    assertThat(Lazy.class.getName()).endsWith("Lazy");
    speculatePast(() -> field = Lazy.next() + new Lazy().hashCode());
    assertThat(INITIALIZED).isFalse();
  }

  static final class Unlinked {
    static int count;

    static int next() {
      return count++;
    }
  }

  interface UnlinkedInterface {
    Object CONSTANT = new Object();

    static int next() {
      return 1;
    }
  }

  @Test
  void asksForNoClassThatMayNotBeLinked() throws Exception {
    List<String> loaded = List.of(Unlinked.class.getName(), UnlinkedInterface.class.getName());

    speculatePast(
        () -> {
          field = Unlinked.next() + Unlinked.count + new Unlinked().hashCode();
          field = UnlinkedInterface.next() + UnlinkedInterface.CONSTANT.hashCode();
        });

    assertThat(storage.host.askedFor)
        .contains(SafetyTest.class.getName())
        .doesNotContainAnyElementsOf(loaded);
  }

  @Test
  void internsNoStringAndNoLiteral() throws Exception {
    String made = String.join("-", "made", "for", "speculation");
    List<String> seen = new ArrayList<>();

    speculatePast(
        () -> {
          seen.add(made.intern());
          seen.add("a-literal-that-never-runs");
        });

    String literal = String.join("-", "a", "literal", "that", "never", "runs");
    assertThat(made.intern()).isSameAs(made);
    assertThat(literal.intern()).isSameAs(literal);
  }

  @Test
  void doesNotStartInAHeapThatIsNearlyFull() throws Exception {
    storage.host.spareHeapBytes = Speculator.LEAST_SPARE_HEAP_BYTES - 1;

    speculateOn(() -> {});

    assertThat(storage.speculator.stats().captures()).isZero();
    assertThat(storage.host.askedFor).isEmpty();
  }

  @Test
  void stopsWhenTheHeapFillsUp() throws Exception {
    storage.host.onHint =
        () -> storage.host.spareHeapBytes = storage.host.hinted.get() < 5 ? 1L << 30 : -1;

    speculateOn(() -> {});

    assertThat(storage.host.hinted).hasValue(5);
    assertThat(storage.attempts(Reason.OUT_OF_MEMORY)).isPositive();
  }

  @Test
  void readsOnlyAsManyClassesAsTheHeapHasRoomFor() throws Exception {
    Deed format = () -> String.format("%d %s %tT", 1, new Date(0), new Date(0));
    format.run();
    storage.host.spareHeapBytes = Speculator.LEAST_SPARE_HEAP_BYTES;

    speculateOn(format);

    long bytes = 0;
    for (String name : List.copyOf(storage.host.askedFor)) {
      byte[] classFile = storage.host.classFile(Class.forName(name));
      bytes += classFile == null ? 0 : classFile.length;
    }
    assertThat(bytes).isBetween(1L, Speculator.LEAST_SPARE_HEAP_BYTES / 4);
    assertThat(storage.attempts(Reason.OUT_OF_MEMORY)).isPositive();
  }

  static final class Finalizable {
    @Override
    @SuppressWarnings({"deprecation", "removal"})
    protected void finalize() {
      FINALIZED.incrementAndGet();
    }
  }

  @Test
  @SuppressWarnings("removal")
  void runsNoFinalizer() throws Exception {
    Finalizable kept = new Finalizable();
    speculatePast(Finalizable::new);
    System.gc();
    System.runFinalization();
    assertThat(FINALIZED).hasValue(0);
    java.lang.ref.Reference.reachabilityFence(kept);
  }

  @Test
  void takesNoMonitorOrLock() throws Exception {
    Object monitor = new Object();
    ReentrantLock lock = new ReentrantLock();
    // This thread holds the monitor while it waits for the speculating one.
    synchronized (monitor) {
      speculatePast(
          () -> {
            synchronized (monitor) {
              lock.lock();
            }
          });
    }
    assertThat(lock.isLocked()).isFalse();
  }

  @Test
  void startsNoThreadAndNeitherExitsNorSleeps() throws Exception {
    Thread thread = new Thread(() -> field++);
    speculatePast(
        () -> {
          thread.start();
          Thread.currentThread().interrupt();
          Thread.sleep(Long.MAX_VALUE);
          Runtime.getRuntime().halt(3);
        });
    assertThat(thread.getState()).isEqualTo(Thread.State.NEW);
    assertThat(Thread.interrupted()).isFalse();
  }

  @Test
  void anEndlessLoopEndsWithinItsFuel() throws Exception {
    speculateOn(
        () -> {
          while (field >= 0) {
            staticField++;
          }
        });
    assertThat(storage.speculator.stats().instructions()).isBetween(100_000L, 10_000_000L);
  }

  @Test
  void hugeAllocationsEndWithinTheOverlay() throws Exception {
    List<Object> hoard = new ArrayList<>();
    long[] source = new long[1 << 20];
    speculateOn(
        () -> {
          hoard.add(new long[Integer.MAX_VALUE]);
          hoard.add(new long[1 << 20][1 << 20][0]);
          hoard.add(source.clone());
        });
    assertThat(storage.attempts(Reason.OUT_OF_MEMORY)).isPositive();
  }

  private int descend(int depth) {
    return depth < 0 ? 0 : descend(depth + 1) + 1;
  }

  @Test
  void deepRecursionEnds() throws Exception {
    speculatePast(() -> descend(0));
  }

  @Test
  void exceptionsEndOnlyTheirCall() throws Exception {
    IllegalStateException loaded = new IllegalStateException();
    speculatePast(
        () -> {
          throw new IllegalStateException(loaded);
        });
  }

  @Test
  void readsNoFileThatTheHostRefuses() throws Exception {
    Path secret = Files.write(directory.resolve("secret"), new byte[] {0, 0, 0, 0, 0, 0, 0, 9});
    for (int i = 0; i < 3; i++) {
      try (RandomAccessFile refused = new RandomAccessFile(secret.toString(), "r")) {
        table.key(refused.readLong() + i);
      }
    }
    assertThat(storage.stalls).hasValue(3);
    assertThat(storage.attempts(Reason.FILE_REFUSED)).isPositive();
  }

  /** Loaded by a class loader of its own. */
  public static final class Plugin implements Consumer<LongUnaryOperator> {
    @Override
    public void accept(LongUnaryOperator read) {
      List<Plugin> own = List.of(this);
      for (int block = 0; block < 100; block++) {
        own.forEach(Plugin::toString);
        read.applyAsLong(block);
      }
    }
  }

  @Test
  void keepsNoObjectOrClassLoaderAlive() throws Exception {
    WeakReference<ClassLoader> loader = runPlugin();
    assertThat(storage.stalls.get()).isLessThan(10);
    for (int i = 0; i < 1000 && loader.get() != null; i++) {
      System.gc();
      Thread.sleep(10);
    }
    assertThat(loader.get()).isNull();
  }

  @SuppressWarnings("unchecked")
  private WeakReference<ClassLoader> runPlugin() throws Exception {
    Class<?> type = new OneClassLoader().define(storage.host, storage.host.classFile(Plugin.class));
    ((Consumer<LongUnaryOperator>) type.getConstructor().newInstance()).accept(table::key);
    return new WeakReference<>(type.getClassLoader());
  }
}
