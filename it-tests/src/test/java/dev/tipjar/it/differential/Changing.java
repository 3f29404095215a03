package dev.tipjar.it.differential;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The steps that write or lock. Each reads first what it will change, and reads it again after. */
final class Changing {
  /** The contract's second. The clock starts only after the change has been reported. */
  private static final long CONTRACT_NANOS = 1_000_000_000L;

  private Changing() {}

  /** This JVM's changes are seen at once. */
  static void changeByName(Actor actor) throws Exception {
    Subject file = warmSome(actor);
    Change change = actor.dice.among(List.of(Change.values()));
    Path path = !change.mayShorten() && actor.dice.oneIn(3) ? file.alias : file.path;
    int length = actor.dice.upToBits(13);
    forgetMappings(file, change);
    actor.record(
        change + " of " + length + " bytes in " + path.getFileName(),
        () -> {
          change.apply(path, file.hotOffset, length);
          return "done";
        });
    readAgain(actor, file);
  }

  /** Reads and writes then share one position. */
  static void writeThroughHandle(Actor actor) throws Exception {
    Subject file = warmSome(actor);
    Dice dice = actor.dice;
    Handle handle = openWritable(actor, file);
    byte[] bytes = dice.bytes(dice.upToBits(12));
    int way = dice.below(4);
    actor.record(
        "write " + bytes.length + " bytes in way " + way + " to " + handle,
        () -> {
          handle.moveTo(file.hotOffset, dice);
          int first =
              handle.file == null
                  ? handle.channel().read(ByteBuffer.allocate(1))
                  : handle.file.read();
          if (way == 0) {
            file.mappings.clear();
            handle.channel().truncate(file.hotOffset);
          } else if (way == 1 || handle.file == null) {
            handle.channel().write(ByteBuffer.wrap(bytes));
          } else {
            handle.file.write(bytes);
          }
          return first + " up to " + handle.channel().position();
        });
    readAgain(actor, file);
  }

  /** A mapping stays writable after its channel has closed, and no call tells of a store. */
  static void writeThroughMapping(Actor actor) throws Exception {
    Subject file = warmSome(actor);
    byte[] bytes = actor.dice.bytes(64);
    boolean byRead = actor.dice.oneIn(3);
    actor.record(
        (byRead ? "read into a mapping of " : "store into a mapping of ") + file,
        () -> {
          if (file.mappings.isEmpty()) {
            file.wasMapped = true;
            try (FileChannel channel = FileChannel.open(file.path, READ, WRITE)) {
              file.mappings.add(channel.map(MapMode.READ_WRITE, file.hotOffset, bytes.length));
            }
          }
          if (!byRead) {
            return file.mappings.get(0).put(0, bytes).capacity();
          }
          try (FileChannel source = FileChannel.open(actor.workspace.steady().path)) {
            return source.read(file.mappings.get(0).clear(), Byte.toUnsignedInt(bytes[0]));
          }
        });
    readAgain(actor, file);
  }

  /** The kernel refuses such a target with an error, where a copy would fault. */
  static void readIntoCutMapping(Actor actor) {
    Subject file = actor.workspace.steady();
    actor.record(
        "read into a mapping with no storage behind it",
        () -> {
          Path scratch = Files.createTempFile(Path.of(""), "cut", null);
          try (FileChannel source = FileChannel.open(file.path);
              FileChannel target = FileChannel.open(scratch, READ, WRITE)) {
            ByteBuffer mapping = target.map(MapMode.READ_WRITE, 0, 8192);
            source.read(ByteBuffer.allocate(8192), 0);
            target.truncate(0);
            return source.read(mapping, 0);
          } finally {
            Files.delete(scratch);
          }
        });
  }

  /** Another process's change is seen by a new handle at once, and by an old one after a second. */
  static void changeByNeighbour(Actor actor) throws Exception {
    Subject file = warmSome(actor);
    Change change = actor.dice.among(List.of(Change.values()));
    int length = actor.dice.upToBits(13);
    forgetMappings(file, change);
    tellNeighbour(actor, file, file.path, change, length);
    for (Handle handle : actor.openHandlesOf(file)) {
      if (change == Change.ADD_TO_END && handle.hasChannel() && !handle.kind.isWritable()) {
        actor.record(
            "map as much as the name shows, on " + handle,
            () -> handle.channel().map(MapMode.READ_ONLY, 0, Files.size(file.path)).capacity());
      }
    }
    readAgain(actor, file);
  }

  /** Another host overwrites a file, at a moment when the mount will not hide that. */
  static void overwriteOnServer(Actor actor) throws Exception {
    Subject file = warmSome(actor);
    Surroundings around = actor.surroundings;
    long room = Files.size(file.path) - file.hotOffset;
    boolean shows = around.pagesKept() == Surroundings.PagesKept.NEVER;
    if (around.pagesKept() == Surroundings.PagesKept.UNTIL_THE_NEXT_OPEN && !file.wasMapped) {
      closeAll(actor, file);
      shows = true;
    }
    if (room > 0) {
      Path path = shows ? around.onServer(file.path) : file.path;
      tellNeighbour(
          actor, file, path, Change.OVERWRITE, (int) Math.min(room, actor.dice.upToBits(13)));
      readAgain(actor, file);
    }
  }

  /** Another host makes the next numbered file, whose name the agent must not have looked up. */
  static void addPartOnServer(Actor actor) {
    Series series = actor.dice.among(actor.workspace.series);
    Reading.walk(actor, series, series.size - 8, series.size);
    Path next = actor.surroundings.onServer(series.part(series.size++));
    actor.record(
        "another host makes " + next.getFileName(),
        () -> actor.surroundings.neighbour().change(Change.ADD_TO_END, next, 0, 3_000));
    Reading.walk(actor, series, series.size - 1, series.size);
  }

  /** Changes a numbered file that the agent may just have opened ahead. */
  static void changeNextPart(Actor actor) {
    Series series = actor.dice.among(actor.workspace.series);
    int stop = 4 + actor.dice.below(series.size - 6);
    Change change = actor.dice.among(List.of(Change.values()));
    boolean own = actor.dice.oneIn(2);
    Reading.walk(actor, series, 0, stop);
    Path next = series.part(stop + actor.dice.below(2));
    actor.record(
        change + " of " + next.getFileName() + (own ? "" : " by another process"),
        () -> {
          if (!own) {
            return actor.surroundings.neighbour().change(change, next, 0, 100);
          }
          change.apply(next, 0, 100);
          return "done";
        });
    Reading.walk(actor, series, stop, stop + 2);
  }

  /** The lock must outlast reads of the file and of those around it. */
  static void lock(Actor actor) throws Exception {
    Subject file = warmSome(actor);
    Dice dice = actor.dice;
    boolean shared = dice.oneIn(2);
    Handle handle =
        shared
            ? actor.open(dice.below(actor.handles.size()), file, Handle.Kind.RANDOM_ACCESS)
            : openWritable(actor, file);
    int offset = dice.below(100);
    List<FileLock> held = new ArrayList<>();
    actor.record(
        "lock " + offset + " on " + handle,
        () ->
            held.add(
                dice.oneIn(2)
                    ? handle.channel().lock(offset, 10, shared)
                    : handle.channel().tryLock(offset, 10, shared)));
    Reading.runFrom(actor, handle, file.someOffset(dice));
    Reading.walk(actor);
    probeLocks(actor);
    if (!held.isEmpty() && dice.oneIn(2)) {
      actor.record(
          "release it",
          () -> {
            held.get(0).release();
            return held.get(0).isValid();
          });
    }
  }

  /** Locks a numbered file that the agent may have opened ahead, and has yet to close. */
  static void lockNextPart(Actor actor) throws Exception {
    Series series = actor.dice.among(actor.workspace.series);
    int stop = 4 + actor.dice.below(series.size - 6);
    Reading.walk(actor, series, 0, stop);
    Path next = series.part(stop + 1);
    int millis = actor.dice.upToBits(10);
    actor.record(
        "hold a lock on " + next.getFileName() + " for " + millis + " ms",
        () -> {
          try (FileChannel channel = FileChannel.open(next, WRITE)) {
            channel.lock();
            Thread.sleep(millis);
            return actor.surroundings.neighbour().probeLock(next, 0, 1);
          }
        });
  }

  static void probeLocks(Actor actor) {
    actor.record(
        "another process tries to lock each file",
        () -> {
          List<String> answers = new ArrayList<>();
          for (Subject file : actor.workspace.changing()) {
            answers.add(actor.surroundings.neighbour().probeLock(file.path, 0, 200));
          }
          return answers;
        });
  }

  /** Lets changed files settle, and what the agent holds expire. */
  static void rest(Actor actor) throws InterruptedException {
    Thread.sleep(actor.dice.oneIn(3) ? 2_100 : 600);
  }

  private static void tellNeighbour(
      Actor actor, Subject file, Path path, Change change, int length) {
    String who = path.equals(file.path) ? "another process" : "another host";
    actor.record(
        change + " of " + length + " bytes in " + file + " by " + who,
        () -> actor.surroundings.neighbour().change(change, path, file.hotOffset, length));
    for (Handle handle : actor.openHandlesOf(file)) {
      handle.mayBeStaleUntilNanos = System.nanoTime() + CONTRACT_NANOS;
    }
  }

  private static Handle openWritable(Actor actor, Subject file) throws IOException {
    Handle.Kind kind =
        actor.dice.oneIn(2) ? Handle.Kind.WRITABLE_CHANNEL : Handle.Kind.WRITABLE_RANDOM_ACCESS;
    return actor.open(actor.dice.below(actor.handles.size()), file, kind);
  }

  private static void closeAll(Actor actor, Subject file) {
    actor.record(
        "close every handle of " + file,
        () -> {
          for (Handle handle : actor.openHandlesOf(file)) {
            handle.close();
          }
          return "done";
        });
  }

  private static void forgetMappings(Subject file, Change change) {
    if (change.mayShorten()) {
      file.mappings.clear();
    }
  }

  /** Picks a file, opens it and reads the bytes that are about to change. */
  private static Subject warmSome(Actor actor) throws IOException {
    Subject file = actor.dice.among(actor.workspace.changing());
    Handle.Kind kind =
        actor.dice.among(
            List.of(Handle.Kind.STREAM, Handle.Kind.RANDOM_ACCESS, Handle.Kind.CHANNEL));
    Reading.runFrom(
        actor, actor.open(actor.dice.below(actor.handles.size()), file, kind), file.hotOffset);
    return file;
  }

  /** Through a new handle or the old ones. A new one could hide that the old ones are stale. */
  private static void readAgain(Actor actor, Subject file) throws Exception {
    if (actor.dice.oneIn(2) || actor.openHandlesOf(file).isEmpty()) {
      if (actor.dice.oneIn(2)) {
        closeAll(actor, file);
      }
      Reading.runFrom(
          actor, actor.open(actor.dice.below(actor.handles.size()), file), file.hotOffset);
    } else {
      for (Handle handle : actor.openHandlesOf(file)) {
        handle.awaitFresh();
        Reading.runFrom(actor, handle, file.hotOffset);
      }
    }
  }
}
