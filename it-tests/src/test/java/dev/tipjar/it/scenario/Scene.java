package dev.tipjar.it.scenario;

import dev.tipjar.it.harness.Data;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** One scenario's files and transcript. */
public final class Scene {

  /** The property that says that the JVM's cache should answer for every settled file. */
  static final String EXPECT_MEMORY = "scene.expectMemory";

  /** The property that names the directory behind the mount, if there is one to write to. */
  static final String BACKING = "scene.backing";

  /** The property that names the file in which slowfs lists its requests, if it does. */
  static final String DEVICE_LOG = "scene.deviceLog";

  /** Only there to end a failure: the pauses between so many add up to nine seconds. */
  private static final int MOST_WARMING_PASSES = 300;

  private final Path root;
  private final String name;
  private final Scenario scenario;
  private final Outsider outsider;

  /** Something that may throw and has no result. */
  public interface Step {
    /** Does it. */
    void run() throws Exception;
  }

  Scene(Path root, Method method, Outsider outsider) {
    this.root = root;
    this.name = method.getName();
    this.scenario = method.getAnnotation(Scenario.class);
    this.outsider = outsider;
  }

  static String relativeName(String scenario, int index) {
    return scenario + "/" + String.valueOf(1000 + index).substring(1);
  }

  /** The scenario's directory. */
  public Path directory() {
    return root.resolve(name);
  }

  /** The first file. */
  public Path file() {
    return file(0);
  }

  /** A file by its number. */
  public Path file(int index) {
    return root.resolve(relativeName(name, index));
  }

  /** A file as another host would write to it, unseen by this host's kernel. */
  public Path fileOnServer(int index) {
    return onServer(file(index));
  }

  /** The same for any path on the mount. */
  public Path onServer(Path path) {
    return Path.of(System.getProperty(BACKING, root.toString())).resolve(root.relativize(path));
  }

  /**
   * The requests for a path that have reached the device, such as "stat" and "open". Only slowfs
   * tells, and only in a variant that names its mount; elsewhere there are none.
   */
  public List<String> requestsFor(Path path) throws IOException {
    String log = System.getProperty(DEVICE_LOG);
    if (log == null) {
      return List.of();
    }
    String ending = " /" + root.relativize(path);
    return Files.readAllLines(Path.of(log)).stream()
        .filter(line -> line.endsWith(ending))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .toList();
  }

  /** How many files there were at the start. */
  public int fileCount() {
    return scenario.files();
  }

  /** The size of each file at the start. */
  public int size() {
    return scenario.bytes();
  }

  /** What a file held at the start, without reading it. */
  public byte[] original(int index) {
    return Data.bytes(relativeName(name, index), size());
  }

  /** Another process, which stays alive between requests. */
  public Outsider outsider() {
    return outsider;
  }

  /** Adds a line to the transcript. Arrays and buffers appear as checksums. */
  public void log(String label, @Nullable Object... values) {
    StringBuilder line = new StringBuilder(label).append(':');
    for (Object value : values) {
      line.append(' ').append(describe(value));
    }
    System.out.println(line);
  }

  /** Logs the result of a call, or its exception. */
  public void attempt(String label, Callable<?> call) {
    try {
      log(label, call.call());
    } catch (Exception e) {
      // A null check's message depends on the bytecode around it, and on the JIT.
      log(label, e instanceof NullPointerException ? e.getClass() : e);
    }
  }

  /** Logs whether a step ends normally, or else its exception. */
  public void attemptStep(String label, Step step) {
    attempt(
        label,
        () -> {
          step.run();
          return "done";
        });
  }

  /** Logs a claim, and fails the scenario if it is false. */
  public void check(String claim, boolean holds) {
    System.out.println(holds ? claim : Stage.FAILURE + claim);
  }

  /** Reads a file whole and fails the scenario unless it holds its original bytes. */
  public void readIntact(int index) throws IOException {
    if (!ByteBuffer.wrap(Files.readAllBytes(file(index)))
        .equals(ByteBuffer.wrap(original(index)))) {
      check(file(index) + " holds its original bytes", false);
    }
  }

  /**
   * Reads through a stream, file or channel until the JVM's cache answers for it, so that what
   * follows really tests the cache. The position ends where it began.
   */
  public <T extends Closeable> T cached(T handle) throws IOException, InterruptedException {
    boolean expected = Boolean.getBoolean(EXPECT_MEMORY) && Witness.IS_AVAILABLE;
    boolean served = Witness.isServedFromMemory(handle, size());
    for (int pass = 1; expected && !served && pass < MOST_WARMING_PASSES; pass++) {
      Thread.sleep(pass / 5);
      served = Witness.isServedFromMemory(handle, size());
    }
    check("the cache answers if it should", served || !expected);
    return handle;
  }

  /** Waits until a file that was just changed is old enough for the JVM's cache to take it. */
  public void awaitSettled() throws InterruptedException {
    if (Boolean.getBoolean(EXPECT_MEMORY)) {
      Thread.sleep(Data.SETTLING_MILLIS);
    }
  }

  /** Whether repeated reads through a handle keep going to the kernel. */
  public boolean kernelAnswers(Closeable handle) throws IOException {
    boolean served = false;
    for (int pass = 0; pass < 3; pass++) {
      served |= Witness.isServedFromMemory(handle, size());
    }
    return !served;
  }

  private static String describe(@Nullable Object value) {
    if (value instanceof ByteBuffer buffer) {
      byte[] whole = new byte[buffer.capacity()];
      buffer.duplicate().clear().get(whole);
      return buffer.position() + ".." + buffer.limit() + " of " + describe(whole);
    }
    if (value instanceof byte[] bytes) {
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      return bytes.length + "#" + Long.toHexString(checksum.getValue());
    }
    return String.valueOf(value);
  }
}
