package dev.tipjar.it.nfs;

import static dev.tipjar.it.nfs.Contents.NEW;
import static dev.tipjar.it.nfs.Contents.OLD;
import static dev.tipjar.it.nfs.Contents.PART_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;

/**
 * What a check can have done by a process with no agent. That process is the program's parent,
 * since the agent takes the start and end of a child as a reason to look again. The path decides
 * whether it acts as the server, as another host, or as a neighbour on the same mount.
 */
enum Order {
  MAKE_DIRECTORY,
  /** Fills a directory with so many numbered small files. */
  MAKE_PARTS,
  /** Fills a directory with so many links to the parts in its sibling "store". */
  MAKE_LINKS,
  /** Makes a file with the records from the first number up to the second. */
  MAKE_TABLE,
  /** Makes a directory and all in it look an hour old. */
  BACKDATE,
  /** Writes the new version of a small file, with so many bytes. */
  WRITE_PART,
  /** Overwrites records in place, from the first number up to the second. */
  REWRITE_RECORDS,
  /** Runs {@code rm -r}, and answers with what it printed. */
  REMOVE,
  /** Sets the network's round trip to so many milliseconds. */
  SET_ROUND_TRIP,
  /** Runs the {@link Workload} with that ordinal, and answers with its cost. */
  MEASURE;

  /** Does it, and returns an answer of one line. */
  String carryOut(Path path, int... numbers) throws IOException, InterruptedException {
    switch (this) {
      case MAKE_DIRECTORY -> Files.createDirectories(path);
      case MAKE_PARTS -> makeParts(path, numbers[0]);
      case MAKE_LINKS -> makeLinks(path, numbers[0]);
      case MAKE_TABLE -> writeRecords(path, numbers[0], numbers[1], OLD);
      case BACKDATE -> backdate(path);
      case WRITE_PART -> Files.write(path, Contents.part(path, NEW, numbers[0]));
      case REWRITE_RECORDS -> writeRecords(path, numbers[0], numbers[1], NEW);
      case REMOVE -> {
        return output("rm", "-r", path.toString());
      }
      case SET_ROUND_TRIP -> {
        return output("round-trip", Integer.toString(numbers[0]));
      }
      case MEASURE -> {
        return Workload.values()[numbers[0]].measure(path).toLine();
      }
    }
    return "";
  }

  private static String output(String... command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8).replace('\n', ' ');
  }

  private static void makeParts(Path directory, int count) throws IOException {
    Files.createDirectories(directory);
    for (int i = 0; i < count; i++) {
      Path part = directory.resolve(Contents.partName(i));
      Files.write(part, Contents.part(part, OLD, PART_BYTES));
    }
  }

  private static void makeLinks(Path directory, int count) throws IOException {
    Files.createDirectories(directory);
    for (int i = 0; i < count; i++) {
      Files.createSymbolicLink(
          directory.resolve("link-" + (1000 + i)), Path.of("../store", Contents.partName(i)));
    }
  }

  private static void writeRecords(Path path, int from, int to, int version) throws IOException {
    try (RandomAccessFile table = new RandomAccessFile(path.toFile(), "rw")) {
      if (version == OLD) {
        table.setLength(Contents.TABLE_BYTES);
      }
      for (int i = from; i < to; i++) {
        Contents.writeRecord(table, i, version);
      }
    }
  }

  private static void backdate(Path directory) throws IOException {
    FileTime then = FileTime.from(Instant.now().minus(Duration.ofHours(1)));
    try (Stream<Path> tree = Files.walk(directory)) {
      for (Path path : tree.toList()) {
        Files.getFileAttributeView(path, BasicFileAttributeView.class, NOFOLLOW_LINKS)
            .setTimes(then, null, null);
      }
    }
  }
}
