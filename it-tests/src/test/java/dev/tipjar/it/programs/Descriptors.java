package dev.tipjar.it.programs;

import static dev.tipjar.it.programs.Handles.cachedStream;
import static dev.tipjar.it.programs.Handles.descriptorsUnder;
import static dev.tipjar.it.programs.Handles.eventually;

import com.sun.nio.file.ExtendedOpenOption;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The life of descriptors, and those that the agent must leave alone. */
public final class Descriptors {

  private Descriptors() {}

  @Scenario(files = 8, bytes = 400_000)
  static void aPrefetchAcrossACloseNeverReadsTheNextFile(Scene scene) throws Exception {
    byte[] buffer = new byte[2_000];
    // Each file is closed just as its stride is learnt, and the next takes its descriptor.
    for (int index : new int[] {3, 0, 6, 1, 7, 4, 2, 5}) {
      try (RandomAccessFile file = new RandomAccessFile(scene.file(index).toFile(), "r")) {
        for (int step = 0; step < 5; step++) {
          file.seek(step * 12_000L);
          file.readFully(buffer);
        }
      }
    }
    for (int index = 0; index < scene.fileCount(); index++) {
      byte[] original = scene.original(index);
      boolean intact = true;
      try (RandomAccessFile file = new RandomAccessFile(scene.file(index).toFile(), "r")) {
        for (int at = 0; at + buffer.length < original.length; at += 12_000) {
          file.seek(at);
          file.readFully(buffer);
          intact &= Arrays.equals(buffer, Arrays.copyOfRange(original, at, at + buffer.length));
        }
      }
      scene.check("file " + index + " is intact", intact);
    }
  }

  @Scenario
  static void closeReleasesTheDescriptorAtOnce(Scene scene) throws Exception {
    try (FileInputStream in = new FileInputStream(scene.file().toFile())) {
      for (int read = 0; read < 5; read++) {
        in.readNBytes(4_096);
      }
    }
    scene.log("descriptors", descriptorsUnder(scene.file()));
  }

  @Scenario(files = 2)
  static void theCleanerClosesLeakedHandlesAndTheirNumbersAreReused(Scene scene) throws Exception {
    scene.log("leaked", cachedStream(scene).read(), Handles.cachedFile(scene).read());
    scene.log("leaked", Handles.cachedChannel(scene).read(ByteBuffer.allocate(1)));
    scene.check("all are closed", eventually(() -> descriptorsUnder(scene.file()) == 0));
    scene.readIntact(1);
    scene.readIntact(0);
  }

  @Scenario
  static void procFilesAreReadAfresh(Scene scene) throws Exception {
    Path name = Path.of("/proc/thread-self/comm");
    try (RandomAccessFile file = new RandomAccessFile(name.toFile(), "r")) {
      for (String next : new String[] {"first", "second", "third", "java"}) {
        Files.writeString(name, next);
        file.seek(0);
        scene.log("name", file.readLine());
      }
    }
    scene.log("sys", Files.readAllBytes(Path.of("/sys/devices/system/cpu/possible")));
  }

  @Scenario
  static void devicesAndPipesPassThrough(Scene scene) throws Exception {
    try (FileInputStream zeros = new FileInputStream("/dev/zero");
        FileChannel random = FileChannel.open(Path.of("/dev/urandom"))) {
      ByteBuffer first = ByteBuffer.allocate(64);
      ByteBuffer second = ByteBuffer.allocate(64);
      scene.log("devices", zeros.readNBytes(20_000), random.read(first, 0), random.read(second, 0));
      scene.check("random bytes differ", !first.flip().equals(second.flip()));
    }
    Handles.cachedChannel(scene).close();
    Pipe pipe = Pipe.open();
    try (Pipe.SinkChannel sink = pipe.sink();
        Pipe.SourceChannel source = pipe.source()) {
      ByteBuffer buffer = ByteBuffer.allocate(100);
      sink.write(ByteBuffer.wrap(new byte[] {1, 2, 3}));
      scene.log("a pipe on a file's old descriptor", source.read(buffer), buffer);
    }
  }

  /** The test opens a settled file as standard input, whose position a child inherits. */
  @Scenario
  static void standardInputStaysWithTheKernel(Scene scene) throws Exception {
    FileInputStream in = new FileInputStream(FileDescriptor.in);
    scene.check("the kernel answers", scene.kernelAnswers(in));
    scene.log("own", in.readNBytes(10_000));
    Process child =
        new ProcessBuilder("head", "-c", "100")
            .redirectInput(ProcessBuilder.Redirect.INHERIT)
            .start();
    scene.log("child", child.getInputStream().readAllBytes(), child.waitFor(), in.read());
  }

  @Scenario
  static void directIoStaysWithTheKernel(Scene scene) throws Exception {
    Handles.cachedChannel(scene).close();
    try (FileChannel channel = FileChannel.open(scene.file(), ExtendedOpenOption.DIRECT)) {
      ByteBuffer buffer = ByteBuffer.allocateDirect(3 * 4096).alignedSlice(4096).slice(0, 8192);
      scene.check("the kernel answers", scene.kernelAnswers(channel));
      scene.log("aligned", channel.read(buffer, 4096), buffer);
      scene.attempt("unaligned", () -> channel.read(buffer.clear(), 1));
    }
  }
}
