package dev.tipjar.it.programs;

import static dev.tipjar.it.programs.Handles.cachedChannel;
import static dev.tipjar.it.programs.Handles.cachedFile;
import static dev.tipjar.it.programs.Handles.cachedStream;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.FileTime;
import java.util.Set;

/** "A change made by this JVM is seen at once", by every route that can make one. */
public final class OwnChanges {

  private static final int AT = 50_000;
  private static final byte[] NEWS = {1, 2, 3, 4, 5, 6, 7, 8};

  private OwnChanges() {}

  @Scenario
  static void ownWriteThroughARandomAccessFile(Scene scene) throws Exception {
    watch(
        scene,
        () -> {
          try (RandomAccessFile writer = new RandomAccessFile(scene.file().toFile(), "rw")) {
            writer.seek(AT);
            writer.write(NEWS);
          }
        });
  }

  @Scenario
  static void ownRewriteThroughAStream(Scene scene) throws Exception {
    watch(
        scene,
        () -> {
          try (FileOutputStream writer = new FileOutputStream(scene.file().toFile())) {
            writer.write(scene.original(1));
          }
        });
  }

  @Scenario
  static void ownAppend(Scene scene) throws Exception {
    watch(
        scene,
        () -> {
          try (FileOutputStream writer = new FileOutputStream(scene.file().toFile(), true)) {
            writer.write(NEWS);
          }
        });
  }

  @Scenario
  static void ownTruncationByOpening(Scene scene) throws Exception {
    watch(scene, () -> Files.newOutputStream(scene.file()).close());
  }

  @Scenario(files = 2)
  static void ownTransferIntoTheFile(Scene scene) throws Exception {
    watch(
        scene,
        () -> {
          try (FileChannel source = FileChannel.open(scene.file(1));
              FileChannel writer = FileChannel.open(scene.file(), WRITE)) {
            source.transferTo(0, 2 * AT, writer);
          }
        });
  }

  @Scenario
  static void ownAsynchronousWriteFromAnotherThread(Scene scene) throws Exception {
    watch(
        scene,
        () -> {
          try (AsynchronousFileChannel writer = AsynchronousFileChannel.open(scene.file(), WRITE)) {
            writer.write(ByteBuffer.wrap(NEWS), AT).get();
          }
        });
  }

  @Scenario(setUp = Alias.class)
  static void ownWriteUnderAnotherName(Scene scene) throws Exception {
    watch(scene, () -> Files.write(scene.directory().resolve("alias"), scene.original(1), WRITE));
  }

  @Scenario
  static void ownWriteRelativeToAnOpenDirectory(Scene scene) throws Exception {
    watch(
        scene,
        () -> {
          try (var directory =
                  (SecureDirectoryStream<Path>) Files.newDirectoryStream(scene.directory());
              var writer = directory.newByteChannel(scene.file().getFileName(), Set.of(WRITE))) {
            writer.position(AT).write(ByteBuffer.wrap(NEWS));
          }
        });
  }

  @Scenario(files = 2)
  static void ownCopyOverTheFile(Scene scene) throws Exception {
    cachedChannel(scene).close();
    Files.copy(scene.file(1), scene.file(), REPLACE_EXISTING);
    scene.log("new", Files.readAllBytes(scene.file()));
  }

  @Scenario(files = 2)
  static void ownRenameLeavesOpenHandlesOnTheOldFile(Scene scene) throws Exception {
    watch(scene, () -> Files.move(scene.file(1), scene.file(), ATOMIC_MOVE));
  }

  @Scenario
  static void ownNewFileOnAReusedInode(Scene scene) throws Exception {
    cachedChannel(scene).close();
    FileTime modified = Files.getLastModifiedTime(scene.file());
    Files.delete(scene.file());
    Files.setLastModifiedTime(Files.write(scene.file(), scene.original(1)), modified);
    scene.log("new", Files.readAllBytes(scene.file()));
  }

  @Scenario
  static void aFileOpenForWritingStaysWithTheKernel(Scene scene) throws Exception {
    try (RandomAccessFile writer = new RandomAccessFile(scene.file().toFile(), "rw");
        FileChannel reader = FileChannel.open(scene.file())) {
      scene.check("the kernel answers the reader", scene.kernelAnswers(reader));
      scene.check("the kernel answers the writer", scene.kernelAnswers(writer));
      writer.seek(AT);
      scene.log("before", writer.readLong());
      writer.write(NEWS);
      scene.log("written", writer.getFilePointer(), writer.read(), around(reader));
      writer.setLength(AT + 10);
      scene.log("cut", writer.getFilePointer(), writer.read(), around(reader));
    }
  }

  @Scenario
  static void aMappingForWritingOutlivesItsChannel(Scene scene) throws Exception {
    MappedByteBuffer mapping;
    try (FileChannel writer = FileChannel.open(scene.file(), READ, WRITE)) {
      mapping = writer.map(READ_WRITE, 0, scene.size());
    }
    // Only the first store to a page moves the file's times.
    mapping.put(AT, (byte) -1);
    scene.awaitSettled();
    try (FileChannel reader = FileChannel.open(scene.file())) {
      scene.check("the kernel answers", scene.kernelAnswers(reader));
      for (byte value = 0; value < 3; value++) {
        mapping.put(AT, value);
        scene.log("stored " + value, around(reader));
      }
    }
  }

  /** Makes a change while all three kinds of handle are served from memory, and reads at once. */
  private static void watch(Scene scene, Scene.Step change) throws Exception {
    try (FileInputStream stream = cachedStream(scene);
        RandomAccessFile file = cachedFile(scene);
        FileChannel channel = cachedChannel(scene)) {
      scene.log("before", stream.readNBytes(AT - 10), around(channel));
      file.seek(AT - 1);
      scene.log("before", file.read());
      change.run();
      scene.log("file", file.read(), file.read(), file.getFilePointer(), file.length());
      scene.log("channel", around(channel));
      scene.log("stream", stream.readNBytes(100), stream.readAllBytes());
      scene.log("reopened", Files.readAllBytes(scene.file()));
    }
  }

  private static ByteBuffer around(FileChannel channel) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(200);
    channel.read(buffer, AT - 100);
    return buffer;
  }

  /** Adds a symbolic link to the first file. */
  public static final class Alias implements Data.Writer {
    @Override
    public void writeInto(Path directory) throws IOException {
      Files.createSymbolicLink(directory.resolve("alias"), Path.of("000"));
    }
  }
}
