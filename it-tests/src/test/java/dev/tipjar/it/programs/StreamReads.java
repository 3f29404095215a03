package dev.tipjar.it.programs;

import static dev.tipjar.it.programs.Handles.cachedFile;
import static dev.tipjar.it.programs.Handles.cachedStream;

import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Every read form of FileInputStream and RandomAccessFile, with positions and exceptions. */
public final class StreamReads {

  private StreamReads() {}

  @Scenario(bytes = 20_001)
  static void streamByteByByte(Scene scene) throws Exception {
    try (FileInputStream in = cachedStream(scene)) {
      ByteArrayOutputStream all = new ByteArrayOutputStream();
      for (int value = in.read(); value != -1; value = in.read()) {
        if (value >>> 8 != 0) {
          scene.check("a byte is unsigned", false);
        }
        all.write(value);
      }
      scene.log("all", all.toByteArray(), in.read(), in.available());
    }
  }

  @Scenario
  static void streamReadsAreNeverShortAtABlockEdge(Scene scene) throws Exception {
    try (FileInputStream in = cachedStream(scene)) {
      for (int length : new int[] {1, 4094, 2, 4096, 8193, 0, 65_537, 1 << 20, 1}) {
        byte[] buffer = new byte[length + 7];
        scene.log("read " + length, in.read(buffer, 3, length), buffer, in.available());
      }
    }
  }

  @Scenario(bytes = 1_500_001)
  static void oneLargeReadOfAColdFileReturnsInFull(Scene scene) throws Exception {
    try (FileInputStream in = new FileInputStream(scene.file().toFile())) {
      byte[] most = new byte[scene.size() - 20_000];
      scene.log("start", in.readNBytes(9_999));
      scene.log("most", in.read(most), most);
      scene.log("rest", in.read(most), most);
    }
  }

  @Scenario
  static void streamBulkForms(Scene scene) throws Exception {
    try (FileInputStream in = cachedStream(scene)) {
      byte[] buffer = new byte[10_000];
      scene.log("readNBytes", in.readNBytes(5_000), in.readNBytes(buffer, 1, 9_000), buffer);
      in.skipNBytes(777);
      scene.log("readAllBytes", in.readAllBytes(), in.readAllBytes());
      in.skip(-100_000);
      ByteArrayOutputStream sink = new ByteArrayOutputStream();
      scene.log("transferTo memory", in.transferTo(sink), sink.toByteArray());
      in.skip(-50_000);
      in.read();
      Path copy = scene.directory().resolve("copy");
      try (FileOutputStream out = new FileOutputStream(copy.toFile())) {
        scene.log("transferTo a file", in.transferTo(out), in.read());
      }
      scene.log("copy", Files.readAllBytes(copy));
    }
  }

  @Scenario
  static void streamSkipsBothWaysAndPastTheEnd(Scene scene) throws Exception {
    try (FileInputStream in = cachedStream(scene)) {
      for (long distance : new long[] {0, 10, -5, 100_000, -1_000_000, 500_000, -450_000}) {
        scene.attempt("skip " + distance, () -> in.skip(distance));
        scene.log("then", in.read(), in.available());
      }
    }
  }

  @Scenario
  static void streamRejectsBadArgumentsAndReadsAfterClose(Scene scene) throws Exception {
    FileInputStream in = cachedStream(scene);
    byte[] buffer = new byte[10];
    for (int round = 0; round < 2; round++) {
      scene.attempt("null", () -> in.read(null, 0, 1));
      scene.attempt("null and empty", () -> in.read(null, 0, 0));
      scene.attempt("negative offset", () -> in.read(buffer, -1, 1));
      scene.attempt("negative length", () -> in.read(buffer, 0, -1));
      scene.attempt("too long", () -> in.read(buffer, 5, 6));
      scene.attempt("overflowing", () -> in.read(buffer, 5, Integer.MAX_VALUE));
      scene.attempt("empty", () -> in.read(buffer, 10, 0));
      scene.attempt("byte", in::read);
      scene.attempt("array", () -> in.read(buffer));
      scene.attempt("skip", () -> in.skip(1));
      scene.attempt("available", in::available);
      scene.log("buffer", buffer, in.getFD().valid());
      in.close();
    }
  }

  @Scenario
  static void streamChannelAndDescriptorShareOnePosition(Scene scene) throws Exception {
    try (FileInputStream in = cachedStream(scene)) {
      scene.log("stream", in.readNBytes(5_001), in.read());
      FileChannel channel = in.getChannel();
      ByteBuffer buffer = ByteBuffer.allocate(3_000);
      scene.log("channel", channel.position(), channel.read(buffer), buffer);
      scene.log("stream", in.read(), channel.position());
      FileInputStream twin = new FileInputStream(in.getFD());
      scene.log("twin", twin.readNBytes(9_000), in.read(), twin.available(), channel.position());
      channel.position(17);
      scene.log("moved", in.read(), twin.read(), channel.position());
      twin.close();
      scene.attempt("after the twin closed", in::read);
    }
  }

  @Scenario
  static void fileReadsInEveryForm(Scene scene) throws Exception {
    try (RandomAccessFile file = cachedFile(scene)) {
      byte[] buffer = new byte[9_000];
      file.seek(4_090);
      scene.log("numbers", file.read(), file.readLong(), file.readInt(), file.readShort());
      scene.log("array", file.read(buffer), buffer, file.getFilePointer());
      scene.log("part", file.read(buffer, 5, 4_096), buffer, file.getFilePointer());
      for (int line = 0; line < 5; line++) {
        scene.log("line", file.readLine().hashCode(), file.getFilePointer());
      }
      scene.log("skip", file.skipBytes(70_000), file.length(), file.getFilePointer());
      file.readFully(buffer);
      scene.log("fully", buffer, file.getFilePointer());
    }
  }

  @Scenario
  static void fileAtAndPastItsEnd(Scene scene) throws Exception {
    try (RandomAccessFile file = cachedFile(scene)) {
      byte[] buffer = new byte[100];
      for (long position : new long[] {scene.size() - 10, scene.size(), 1L << 33, -1, 5}) {
        scene.attemptStep("seek " + position, () -> file.seek(position));
        scene.log("read", file.read(buffer), buffer, file.getFilePointer(), file.read());
      }
      file.seek(scene.size() - 50);
      scene.attemptStep("fully", () -> file.readFully(buffer));
      scene.log("after", buffer, file.getFilePointer(), file.skipBytes(5));
    }
  }

  @Scenario
  static void fileRejectsBadArgumentsWritesAndReadsAfterClose(Scene scene) throws Exception {
    RandomAccessFile file = cachedFile(scene);
    for (int round = 0; round < 2; round++) {
      scene.attempt("null", () -> file.read(null, 0, 1));
      scene.attempt("too long", () -> file.read(new byte[4], 2, 3));
      scene.attempt("empty", () -> file.read(new byte[0]));
      scene.attempt("byte", file::read);
      scene.attemptStep("write", () -> file.write(1));
      scene.attempt("pointer", file::getFilePointer);
      scene.attempt("length", file::length);
      scene.attemptStep("seek", () -> file.seek(3));
      file.close();
    }
  }

  @Scenario
  static void fileChannelAndDescriptorShareOnePosition(Scene scene) throws Exception {
    try (RandomAccessFile file = cachedFile(scene)) {
      file.seek(12_345);
      scene.log("stream", file.readInt(), new FileInputStream(file.getFD()).readNBytes(10));
      scene.log("file", file.getFilePointer(), file.read());
      FileChannel channel = file.getChannel();
      ByteBuffer buffer = ByteBuffer.allocateDirect(5_000);
      scene.log("channel", channel.position(), channel.read(buffer), buffer);
      scene.log("file", file.getFilePointer(), file.read());
      channel.position(99);
      scene.log("moved", file.read(), channel.read(buffer.clear(), 0), file.getFilePointer());
    }
  }

  @Scenario(bytes = 0)
  static void emptyMissingAndUnreadableFiles(Scene scene) throws IOException {
    try (FileInputStream in = new FileInputStream(scene.file().toFile())) {
      scene.log("empty", in.read(), in.read(new byte[5]), in.available());
    }
    scene.attempt("missing", () -> new FileInputStream(scene.file(1).toFile()));
    scene.attempt("missing", () -> new RandomAccessFile(scene.file(1).toFile(), "r"));
    scene.attempt("missing", () -> FileChannel.open(scene.file(1)));
    scene.attempt("directory", () -> new FileInputStream(scene.directory().toFile()));
    try (FileChannel directory = FileChannel.open(scene.directory())) {
      scene.attempt("directory", () -> directory.read(ByteBuffer.allocate(10)));
    }
  }
}
