package dev.tipjar.it.unnoticed;

import static java.nio.channels.FileChannel.MapMode.READ_ONLY;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tipjar.it.scenario.Outsider.Request;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Calls that fail or fall short if memory answers for a size, or copies where it cannot. */
final class Mappings {
  private Mappings() {}

  private interface Question {
    Object ask(RandomAccessFile in, Path path) throws IOException;
  }

  /** Each question gets a file of its own, since the first answer would correct the others. */
  @Scenario(files = 6)
  static void whatDependsOnASizeSeesTheFileAsItIsNow(Scene scene) throws Exception {
    long grown = scene.size() + 10;
    List<Question> afterGrowth =
        List.of(
            (in, path) -> Files.size(path) + " " + in.getChannel().size(),
            (in, path) -> path.toFile().length() + " " + in.length(),
            (in, path) -> in.getChannel().map(READ_ONLY, 0, grown).capacity(),
            (in, path) ->
                in.getChannel()
                    .transferTo(0, grown, Channels.newChannel(OutputStream.nullOutputStream())),
            (in, path) -> {
              try (FileChannel copy = scratch()) {
                return copy.transferFrom(in.getChannel(), 0, grown);
              }
            });
    for (int index = 0; index < afterGrowth.size(); index++) {
      ask(scene, index, Request.APPEND, afterGrowth.get(index));
    }
    Question mapAll = (in, path) -> in.getChannel().map(READ_ONLY, 0, scene.size()).capacity();
    ask(scene, afterGrowth.size(), Request.TRUNCATE, mapAll);
  }

  @Scenario
  static void aReadIntoAMappingWithNoStorageFailsAsTheKernelSays(Scene scene) throws Exception {
    try (FileChannel target = scratch()) {
      ByteBuffer mapping = target.map(READ_WRITE, 0, 16_384).slice(4096, 8192);
      target.truncate(0);
      for (String form : List.of("positional", "relative", "tiny", "scattering")) {
        try (FileChannel in = scene.cached(FileChannel.open(scene.file()))) {
          for (int i = 0; i < 4; i++) {
            in.read(ByteBuffer.allocate(8));
          }
          scene.attempt(
              form,
              () ->
                  switch (form) {
                    case "positional" -> in.read(mapping.clear(), 0);
                    case "relative" -> in.read(mapping.clear());
                    case "tiny" -> in.read(mapping.clear().limit(8));
                    default -> in.read(new ByteBuffer[] {mapping.clear()});
                  });
          scene.log("position", in.position());
        }
      }
      try (AsynchronousFileChannel in = AsynchronousFileChannel.open(scene.file())) {
        for (int i = 0; i < 4; i++) {
          in.read(ByteBuffer.allocate(8192), 0).get();
        }
        scene.attempt("asynchronous", () -> in.read(mapping.clear(), 0).get());
      }
    }
  }

  private static void ask(Scene scene, int index, Request change, Question question)
      throws Exception {
    Path path = scene.file(index);
    scene.outsider().start();
    try (RandomAccessFile in = scene.cached(new RandomAccessFile(path.toFile(), "r"))) {
      in.length();
      scene.outsider().perform(change, path);
      scene.attempt("question " + index, () -> question.ask(in, path));
    }
  }

  /** In the working directory, since not every mount can map a file for writing. */
  private static FileChannel scratch() throws IOException {
    return FileChannel.open(Path.of("scratch"), CREATE, READ, WRITE, DELETE_ON_CLOSE);
  }
}
