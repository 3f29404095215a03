package dev.tipjar.it.programs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tipjar.Discloses;
import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.io.Reader;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Each way to disclose. Every scenario discloses and reads a multiple of {@link Pages#COUNT}
 * blocks, so the agent's count of disclosed blocks shows whether any way was lost.
 */
public final class DisclosedForms {

  /** How many blocks the scenarios disclose together. */
  public static final int BLOCKS = 18 * Pages.COUNT;

  private static final int LARGE = Pages.FILE_BYTES;

  private DisclosedForms() {}

  @Scenario(files = Pages.COUNT, bytes = Pages.BYTES)
  static void wholeFilesByName(Scene scene) throws IOException {
    List<File> files =
        IntStream.of(Pages.shuffled(Pages.COUNT)).mapToObj(i -> scene.file(i).toFile()).toList();
    scene.log("sum", readWhole(files));
  }

  @Scenario(bytes = Pages.COUNT * Pages.BYTES)
  static void aWholeFileByHandle(Scene scene) throws IOException {
    try (FileInputStream in = new FileInputStream(scene.file().toFile())) {
      scene.log("sum", readWhole(in));
    }
  }

  @Scenario(files = 3, bytes = Pages.COUNT * Pages.BYTES)
  static void wholeFilesByWrappedHandles(Scene scene) throws Exception {
    InputStream buffered = new BufferedInputStream(new FileInputStream(scene.file(0).toFile()));
    try (Reader reader = new BufferedReader(new InputStreamReader(buffered, ISO_8859_1));
        InputStream stream = Files.newInputStream(scene.file(1));
        AsynchronousFileChannel channel = AsynchronousFileChannel.open(scene.file(2));
        Disclosure plan = Hints.open()) {
      plan.file(reader);
      plan.file(stream);
      plan.file(channel);
      scene.log("reader", reader.skip(scene.size()));
      scene.log("stream", stream.readAllBytes());
      ByteBuffer whole = ByteBuffer.allocate(scene.size());
      scene.log("channel", channel.read(whole, 0).get(), whole);
    }
  }

  @Scenario(bytes = LARGE)
  static void rangesByName(Scene scene) throws IOException {
    scene.log("sum", Pages.readDisclosed(scene.file().toString(), Pages.offsets()));
  }

  @Scenario(files = 4, bytes = LARGE)
  static void rangesByEveryKindOfHandle(Scene scene) throws IOException {
    List<Long> offsets = Arrays.stream(Pages.offsets()).boxed().toList();
    try (FileChannel channel = FileChannel.open(scene.file(0));
        RandomAccessFile file = new RandomAccessFile(scene.file(1).toFile(), "r");
        FileInputStream stream = new FileInputStream(scene.file(2).toFile());
        RandomAccessFile other = new RandomAccessFile(scene.file(3).toFile(), "r")) {
      scene.log("channel", readRanges(channel, offsets, channel));
      scene.log("file", readRanges(file, offsets, file.getChannel()), file.getFilePointer());
      scene.log("stream", readRanges(stream, offsets, stream.getChannel()));
      scene.log("descriptor", readRanges(other.getFD(), offsets, other.getChannel()));
    }
  }

  @Scenario(bytes = LARGE)
  static void rangesFromFields(Scene scene) throws IOException {
    scene.log("sum", new Table(scene.file()).scan());
  }

  @Scenario(files = 2, bytes = LARGE)
  static void nestedDisclosures(Scene scene) throws IOException {
    long[] offsets = Pages.offsets();
    int half = offsets.length / 2;
    try (FileChannel channel = FileChannel.open(scene.file());
        Disclosure outer = Hints.open()) {
      for (long offset : offsets) {
        outer.range(channel, offset, Pages.BYTES);
      }
      scene.log("before", Pages.read(channel, Arrays.copyOfRange(offsets, 0, half)));
      scene.log("inner", Pages.readDisclosed(scene.file(1).toString(), offsets));
      scene.log("after", Pages.read(channel, Arrays.copyOfRange(offsets, half, offsets.length)));
    }
  }

  @Scenario(files = 3, bytes = LARGE)
  static void concurrentDisclosures(Scene scene) throws Exception {
    AtomicInteger next = new AtomicInteger();
    List<Long> sums =
        Handles.inThreads(
            3,
            () ->
                Pages.readDisclosed(
                    scene.file(next.getAndIncrement()).toString(), Pages.offsets()));
    scene.log("sums", sums.stream().sorted().toList());
  }

  @Scenario(files = 2, bytes = LARGE)
  static void aChildLoaderDisclosesAndCanBeUnloaded(Scene scene) throws Exception {
    WeakReference<ClassLoader> loader = readInAChildLoader(scene);
    scene.check("the loader is freed", Handles.eventually(() -> loader.get() == null));
  }

  private static WeakReference<ClassLoader> readInAChildLoader(Scene scene) throws Exception {
    URL[] code = {locationOf(Pages.class), locationOf(Hints.class)};
    try (URLClassLoader loader = new URLClassLoader(code, null)) {
      Class<?> pages = loader.loadClass(Pages.class.getName());
      List<String> methods = List.of("readDisclosed", "readPlanned");
      for (int index = 0; index < methods.size(); index++) {
        scene.log(
            methods.get(index),
            pages
                .getMethod(methods.get(index), String.class, long[].class)
                .invoke(null, scene.file(index).toString(), Pages.offsets()));
      }
      return new WeakReference<>(loader);
    }
  }

  private static URL locationOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  @Discloses(files = "$0")
  private static long readWhole(List<File> files) throws IOException {
    long sum = 0;
    for (File file : files) {
      try (FileInputStream in = new FileInputStream(file)) {
        sum = 31 * sum + Arrays.hashCode(in.readAllBytes());
      }
    }
    return sum;
  }

  @Discloses(files = "$0")
  private static long readWhole(FileInputStream in) throws IOException {
    long sum = 0;
    for (int page = 0; page < Pages.COUNT; page++) {
      sum = 31 * sum + Arrays.hashCode(in.readNBytes(Pages.BYTES));
    }
    return sum;
  }

  @Discloses(files = "$0", offsets = "$1", lengths = "4096")
  private static long readRanges(Object handle, List<Long> offsets, FileChannel channel)
      throws IOException {
    return Pages.read(channel, offsets.stream().mapToLong(Long::longValue).toArray());
  }

  private static final class Table {
    private static final int PAGE_BYTES = Pages.BYTES;
    private final long[] offsets = Pages.offsets();
    private final Path path;

    Table(Path path) {
      this.path = path;
    }

    @Discloses(files = "path", offsets = "offsets", lengths = "PAGE_BYTES")
    long scan() throws IOException {
      return Pages.read(path.toString(), offsets);
    }
  }
}
