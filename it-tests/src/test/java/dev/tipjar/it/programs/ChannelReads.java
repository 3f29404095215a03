package dev.tipjar.it.programs;

import static dev.tipjar.it.programs.Handles.cachedChannel;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Every read form of FileChannel, and what the JDK builds on the three kinds of handle. */
public final class ChannelReads {

  private static final int ZIP_ENTRIES = 12;
  private static final List<IntFunction<ByteBuffer>> BUFFERS =
      List.of(
          ByteBuffer::allocate,
          ByteBuffer::allocateDirect,
          size -> ByteBuffer.allocate(size + 9).position(9).slice(),
          size -> ByteBuffer.allocateDirect(size + 9).position(9).slice());

  private ChannelReads() {}

  @Scenario
  static void channelReadsRelatively(Scene scene) throws Exception {
    try (FileChannel channel = cachedChannel(scene)) {
      for (IntFunction<ByteBuffer> buffers : BUFFERS) {
        channel.position(1);
        for (int length : new int[] {4_095, 0, 1, 70_000, 200_000, 1}) {
          ByteBuffer buffer = buffers.apply(length + 8).position(3).limit(3 + length);
          scene.log("read " + length, channel.read(buffer), buffer, channel.position());
        }
      }
    }
  }

  @Scenario
  static void channelReadsAtPositionsWithoutMoving(Scene scene) throws Exception {
    try (FileChannel channel = cachedChannel(scene)) {
      channel.position(42);
      for (IntFunction<ByteBuffer> buffers : BUFFERS) {
        for (long at : new long[] {0, 4_095, 150_001, scene.size() - 1, scene.size(), 1L << 33}) {
          ByteBuffer buffer = buffers.apply(9_000).position(5);
          scene.log("at " + at, channel.read(buffer, at), buffer, channel.position());
        }
      }
    }
  }

  @Scenario
  static void channelScatters(Scene scene) throws Exception {
    try (FileChannel channel = cachedChannel(scene)) {
      for (long start : new long[] {0, 4_001, scene.size() - 5_000, scene.size()}) {
        ByteBuffer[] buffers = {
          ByteBuffer.allocate(10),
          ByteBuffer.allocateDirect(4_096).position(96),
          ByteBuffer.allocate(0),
          ByteBuffer.allocate(20_000),
          ByteBuffer.allocateDirect(7)
        };
        channel.position(start);
        scene.log("some", channel.read(buffers, 1, 2), channel.position());
        scene.log("all", channel.read(buffers), channel.position());
        scene.log("buffers", (Object[]) buffers);
      }
    }
  }

  @Scenario
  static void channelRejectsBadArgumentsAndReadsAfterClose(Scene scene) throws Exception {
    FileChannel channel = cachedChannel(scene);
    ByteBuffer buffer = ByteBuffer.allocate(10);
    for (int round = 0; round < 2; round++) {
      scene.attempt("null", () -> channel.read((ByteBuffer) null));
      scene.attempt("read-only", () -> channel.read(buffer.asReadOnlyBuffer()));
      scene.attempt("negative", () -> channel.read(buffer.clear(), -1));
      scene.attempt("overflowing", () -> channel.read(buffer.clear(), Long.MAX_VALUE - 3));
      scene.attempt("bad index", () -> channel.read(new ByteBuffer[] {buffer}, 1, 1));
      scene.attempt("relative", () -> channel.read(buffer.clear()));
      scene.attempt("positional", () -> channel.read(buffer.clear(), 7));
      scene.attempt("position", channel::position);
      channel.close();
    }
    try (FileChannel writer = FileChannel.open(scene.file(), WRITE)) {
      scene.attempt("write-only", () -> writer.read(buffer.clear()));
    }
  }

  @Scenario
  static void mappingsAndTransfersAgreeWithReads(Scene scene) throws Exception {
    Path copy = scene.directory().resolve("copy");
    try (FileChannel channel = cachedChannel(scene);
        FileChannel target = FileChannel.open(copy, CREATE, WRITE)) {
      channel.read(ByteBuffer.allocate(1_234));
      scene.log("mapped", channel.map(FileChannel.MapMode.READ_ONLY, 100, 50_000));
      scene.log("to", channel.transferTo(7, 30_000, target), channel.position());
      scene.log("from", target.transferFrom(channel, 30_000, 40_000), channel.position());
      ByteBuffer next = ByteBuffer.allocate(100);
      scene.log("next", channel.read(next), next, Files.readAllBytes(copy));
    }
  }

  @Scenario
  static void asynchronousChannelReads(Scene scene) throws Exception {
    try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(scene.file())) {
      for (long at = 0; at < scene.size() + 20_000; at += 20_000) {
        ByteBuffer buffer = ByteBuffer.allocate(5_000);
        scene.log("at " + at, channel.read(buffer, at).get(), buffer);
      }
    }
  }

  @Scenario(files = 5)
  static void filesUtilities(Scene scene) throws Exception {
    scene.log("readAllBytes", Files.readAllBytes(scene.file(0)));
    scene.log("readAllLines", Files.readAllLines(scene.file(1), ISO_8859_1).hashCode());
    try (Stream<String> lines = Files.lines(scene.file(2), ISO_8859_1);
        InputStream in = Files.newInputStream(scene.file(3))) {
      scene.log("lines", lines.mapToLong(String::hashCode).sum());
      scene.log("stream", in.read(), in.skip(9_000), in.available(), in.readAllBytes());
    }
    Path copy = Files.copy(scene.file(4), scene.directory().resolve("copy"));
    scene.log("mismatch", Files.mismatch(copy, scene.file(4)), Files.mismatch(copy, scene.file(0)));
  }

  @Scenario(setUp = Zip.class)
  static void zipFileAndZipFileSystem(Scene scene) throws Exception {
    try (ZipFile zip = new ZipFile(scene.file().toFile())) {
      for (int entry = ZIP_ENTRIES - 1; entry >= 0; entry--) {
        scene.log("entry", zip.getInputStream(zip.getEntry("e" + entry)).readAllBytes());
      }
    }
    try (FileSystem zip = FileSystems.newFileSystem(scene.file())) {
      for (int entry = 0; entry < ZIP_ENTRIES; entry += 2) {
        scene.log("path", Files.readAllBytes(zip.getPath("e" + entry)));
      }
    }
  }

  /** Makes the first file an archive. */
  public static final class Zip implements Data.Writer {
    @Override
    public void writeInto(Path directory) throws IOException {
      try (ZipOutputStream zip =
          new ZipOutputStream(Files.newOutputStream(directory.resolve("000")))) {
        for (int entry = 0; entry < ZIP_ENTRIES; entry++) {
          zip.putNextEntry(new ZipEntry("e" + entry));
          zip.write(Data.bytes("e" + entry, 3_000 * entry));
        }
      }
    }
  }
}
