package dev.tipjar.inference.speculation;

import dev.tipjar.inference.speculation.host.HintBatch;
import dev.tipjar.inference.speculation.host.Host;
import dev.tipjar.inference.speculation.host.HostFile;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A host over files held in memory, where a hinted block arrives at once. */
public final class FakeHost implements Host {
  private static final int BLOCK = 4096;

  /** A file, and which of its blocks can be read without a stall. */
  static final class FakeFile implements HostFile {
    private final byte[] content;
    private final BitSet resident = new BitSet();
    private State state = State.OPENING;
    private State outcome = State.OPEN;

    FakeFile(byte[] content) {
      this.content = content;
    }

    /** Opening takes a few looks. */
    private int looks;

    @Override
    public State state() {
      state = state == State.OPENING && ++looks > 2 ? outcome : state;
      return state;
    }

    @Override
    public long size() {
      return content.length;
    }

    @Override
    public synchronized boolean isResident(long offset, int length) {
      return resident.nextClearBit((int) (offset / BLOCK)) > (offset + length - 1) / BLOCK;
    }

    @Override
    public boolean copy(long offset, byte[] target, int length) {
      System.arraycopy(content, (int) offset, target, 0, length);
      return isResident(offset, length);
    }

    synchronized void load(long offset, int length) {
      resident.set((int) (offset / BLOCK), (int) ((offset + length - 1) / BLOCK) + 1);
    }
  }

  record Hint(HostFile file, long block) {}

  private final Map<Class<?>, byte[]> defined = new WeakHashMap<>();
  private final Map<FileDescriptor, RandomAccessFile> descriptors = new ConcurrentHashMap<>();
  private final Map<FileDescriptor, FakeFile> byDescriptor = new ConcurrentHashMap<>();
  private final Map<String, FakeFile> byPath = new ConcurrentHashMap<>();

  /** The hints that have been neither read nor withdrawn. */
  final Set<Hint> unread = ConcurrentHashMap.newKeySet();

  /** The names of the classes whose files have been asked for. */
  final Set<String> askedFor = ConcurrentHashMap.newKeySet();

  volatile boolean refusesNames;

  /** How many names one batch may ask for before it is too far ahead, and the most that one has. */
  volatile int namesAllowed = Integer.MAX_VALUE;

  final AtomicInteger mostNamesAsked = new AtomicInteger();
  private final AtomicInteger namesAsked = new AtomicInteger();
  volatile long spareHeapBytes = 1L << 30;

  /** Runs on the speculating thread after each hint. */
  volatile Runnable onHint = () -> {};

  /** Runs on the speculating thread before each class file is given. */
  volatile Runnable onClassFile = () -> {};

  final AtomicInteger hinted = new AtomicInteger();
  final AtomicInteger withdrawn = new AtomicInteger();

  /** Makes a class that has no class file on the class path known. */
  public synchronized void define(Class<?> type, byte[] classFile) {
    defined.put(type, classFile);
  }

  /** Allows a file to be read. Any other is refused. */
  FakeFile allow(Path path) throws IOException {
    FakeFile file = new FakeFile(Files.readAllBytes(path));
    byPath.put(path.toString(), file);
    return file;
  }

  void opened(RandomAccessFile open, Path path) throws IOException {
    FakeFile file = byPath.get(path.toString());
    if (file != null) {
      file.state = HostFile.State.OPEN;
      descriptors.put(open.getFD(), open);
      byDescriptor.put(open.getFD(), file);
    }
  }

  /** Notes the application's read, and tells whether it stalls. */
  boolean stalls(FileDescriptor descriptor, long offset, int length) {
    FakeFile file = byDescriptor.get(descriptor);
    return file == null || !file.isResident(offset, length);
  }

  void read(FileDescriptor descriptor, long offset, int length) {
    FakeFile file = byDescriptor.get(descriptor);
    if (file != null) {
      file.load(offset, length);
      for (long block = offset / BLOCK; block <= (offset + length - 1) / BLOCK; block++) {
        unread.remove(new Hint(file, block));
      }
    }
  }

  @Override
  public synchronized byte[] classFile(Class<?> type) {
    askedFor.add(type.getName());
    onClassFile.run();
    if (type == Storage.class || defined.containsKey(type)) {
      return defined.get(type);
    }
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public HostFile file(FileDescriptor descriptor) {
    return byDescriptor.get(descriptor);
  }

  @Override
  public long position(FileDescriptor descriptor) {
    try {
      return descriptors.get(descriptor).getFilePointer();
    } catch (IOException closed) {
      return -1;
    }
  }

  @Override
  public HostFile openAhead(String path) {
    FakeFile refused = new FakeFile(new byte[0]);
    refused.outcome = HostFile.State.REFUSED;
    mostNamesAsked.accumulateAndGet(namesAsked.incrementAndGet(), Math::max);
    return refusesNames || isTooFarAhead() ? refused : byPath.getOrDefault(path, refused);
  }

  @Override
  public boolean isTooFarAhead() {
    return namesAsked.get() > namesAllowed;
  }

  @Override
  public HintBatch newBatch() {
    namesAsked.set(0);
    return new Batch();
  }

  @Override
  public long horizonBytes() {
    return 64 << 20;
  }

  @Override
  public long spareHeapBytes() {
    return spareHeapBytes;
  }

  private final class Batch implements HintBatch {
    private final Set<Hint> hints = new HashSet<>();
    private final Map<Hint, Integer> iterations = new HashMap<>();

    @Override
    public void add(HostFile file, long offset, int length, int iteration) {
      ((FakeFile) file).load(offset, length);
      for (long block = offset / BLOCK; block <= (offset + length - 1) / BLOCK; block++) {
        hints.add(new Hint(file, block));
        unread.add(new Hint(file, block));
        hinted.incrementAndGet();
        iterations.put(new Hint(file, block), iteration);
      }
      onHint.run();
    }

    @Override
    public int iterationBeingRead() {
      return iterations.entrySet().stream()
          .filter(hint -> !unread.contains(hint.getKey()))
          .mapToInt(Map.Entry::getValue)
          .max()
          .orElse(-1);
    }

    @Override
    public void expedite() {}

    @Override
    public long residueBlocks() {
      return 0;
    }

    @Override
    public double usedShare() {
      return 1 - (double) unreadBlocks() / Math.max(1, hints.size());
    }

    @Override
    public long unreadBlocks() {
      return hints.stream().filter(unread::contains).count();
    }

    @Override
    public void withdraw() {
      withdrawn.addAndGet((int) unreadBlocks());
      unread.removeAll(hints);
    }
  }
}
