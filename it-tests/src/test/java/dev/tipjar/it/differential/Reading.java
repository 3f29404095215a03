package dev.tipjar.it.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;

/** The steps that only read. */
final class Reading {
  private Reading() {}

  static void reopen(Actor actor) throws Exception {
    actor.open(actor.dice.below(actor.handles.size()), actor.dice.among(actor.workspace.files));
  }

  static void close(Actor actor) throws Exception {
    Handle handle = actor.someHandle();
    boolean byChannel = handle.hasChannel() && actor.dice.oneIn(3);
    actor.record(
        "close " + handle,
        () -> {
          (byChannel ? handle.channel() : handle).close();
          handle.closed = true;
          return "done";
        });
  }

  static void run(Actor actor) throws Exception {
    Handle handle = actor.someHandle();
    runFrom(actor, handle, handle.subject.someOffset(actor.dice));
  }

  /** Reads of one form and stride, so that the predictors engage and are then proved wrong. */
  static void runFrom(Actor actor, Handle handle, int start) {
    Dice dice = actor.dice;
    ReadForm form = ReadForm.suiting(handle, dice);
    int length = dice.upToBits(16);
    int count = dice.upToBits(form.isHeavy() ? 1 : length <= 128 ? 8 : 5);
    int stride = dice.oneIn(2) ? length : dice.below(40_000) - 20_000;
    boolean disclosed = dice.oneIn(4);
    boolean moves = !dice.oneIn(5);
    String what =
        "%d x %s of %d bytes, %s %d by %d%s, on %s"
            .formatted(
                count,
                form,
                length,
                moves ? "from" : "unmoved for",
                start,
                stride,
                disclosed ? ", disclosed" : "",
                handle);
    actor.record(
        what,
        () -> {
          List<String> outcomes = new ArrayList<>();
          try (Disclosure plan = Hints.open()) {
            for (int i = 0; disclosed && i < 2 * count; i++) {
              plan.range(handle.subject.path, Math.max(0, start + i * stride), length);
            }
            for (int i = 0; i < count; i++) {
              long offset = Math.max(0, start + i * stride);
              boolean seeks = moves && !form.takesOffset() && (i == 0 || stride != length);
              outcomes.add(
                  Actor.outcomeOf(
                      () -> {
                        if (seeks) {
                          handle.moveTo(offset, dice);
                        }
                        return form.perform(handle, offset, length, dice);
                      }));
            }
          }
          return summarize(outcomes);
        });
  }

  /** Asks for the position or the size. These are steps of their own, as asking can mend them. */
  static void ask(Actor actor) throws Exception {
    Handle handle = actor.someHandle();
    Map<String, Callable<Object>> questions = new TreeMap<>();
    if (handle.file != null) {
      questions.put("getFilePointer", handle.file::getFilePointer);
      questions.put("length", handle.file::length);
      questions.put("getFD", () -> handle.file.getFD().valid());
    }
    if (handle.stream != null) {
      questions.put("available", handle.stream::available);
    }
    if (handle.hasChannel()) {
      questions.put("position", () -> handle.channel().position());
      questions.put("size", () -> handle.channel().size());
    }
    if (handle.asynchronous != null) {
      questions.put("size", handle.asynchronous::size);
    }
    callOne(actor, handle, questions);
  }

  /** Makes a call at the edge of what is allowed, or beyond it. */
  static void misuse(Actor actor) throws Exception {
    Handle handle = actor.someHandle();
    byte[] bytes = new byte[16];
    Map<String, Callable<Object>> calls = new TreeMap<>();
    if (handle.file != null) {
      calls.put("read of nothing", () -> handle.file.read(bytes, 16, 0));
      calls.put("read past the array", () -> handle.file.read(bytes, 8, 9));
      calls.put("read into null", () -> handle.file.read(null, 0, 1));
      calls.put("seek before the start", () -> seekAndRead(handle.file, -1));
      calls.put("seek far beyond the end", () -> seekAndRead(handle.file, 1L << 40));
    }
    if (handle.stream != null) {
      calls.put("stream read of nothing", () -> handle.stream.read(bytes, 0, 0));
      calls.put("stream read of less", () -> handle.stream.read(bytes, 0, -1));
      calls.put("skip back a little", () -> handle.stream.skip(-100));
      calls.put("skip back too far", () -> handle.stream.skip(-1L << 41));
      calls.put("skip by the largest number", () -> handle.stream.skip(Long.MAX_VALUE));
    }
    if (handle.hasChannel()) {
      calls.put("read into a full buffer", () -> handle.channel().read(ByteBuffer.allocate(0)));
      calls.put(
          "read into a read-only buffer",
          () -> handle.channel().read(ByteBuffer.wrap(bytes).asReadOnlyBuffer()));
      calls.put("read before the start", () -> handle.channel().read(ByteBuffer.wrap(bytes), -1));
      calls.put(
          "read at the largest offset",
          () -> handle.channel().read(ByteBuffer.wrap(bytes), Long.MAX_VALUE - 3));
      calls.put(
          "position at the largest offset",
          () -> handle.channel().position(Long.MAX_VALUE).position());
    }
    if (handle.asynchronous != null) {
      calls.put(
          "read into a full buffer",
          () -> handle.asynchronous.read(ByteBuffer.allocate(0), 0).get());
    }
    callOne(actor, handle, calls);
  }

  /** Reads numbered files in order, which makes the agent open the next ones. */
  static void walk(Actor actor) {
    Series series = actor.dice.among(actor.workspace.series);
    int first = actor.dice.below(series.size / 2);
    walk(actor, series, first, first + 1 + actor.dice.below(series.size - first));
  }

  static void walk(Actor actor, Series series, int first, int end) {
    boolean listsFirst = actor.dice.oneIn(2);
    boolean byStream = actor.dice.oneIn(2);
    actor.record(
        "read parts " + first + " to " + (end - 1) + " of " + series,
        () -> {
          List<String> outcomes = new ArrayList<>();
          if (listsFirst) {
            outcomes.add(series.countListed() + " listed");
          }
          for (int number = first; number < end; number++) {
            Path part = series.part(number);
            outcomes.add(Actor.outcomeOf(() -> readWhole(part, byStream)));
          }
          return outcomes;
        });
  }

  /** Threads take records from one position. Each record goes to one of them, whichever. */
  static void shareOneHandle(Actor actor) throws Exception {
    Dice dice = actor.dice;
    Subject file = actor.workspace.steady();
    Handle.Kind kind =
        dice.among(List.of(Handle.Kind.STREAM, Handle.Kind.RANDOM_ACCESS, Handle.Kind.CHANNEL));
    int length = dice.upToBits(10);
    int start = dice.below(file.sizeBytes / 4);
    actor.record(
        "three threads share " + kind + " in records of " + length + " from " + start,
        () -> {
          try (Handle handle = new Handle(file, kind, file.path)) {
            handle.moveTo(start, dice);
            List<String> records = Collections.synchronizedList(new ArrayList<>());
            List<Thread> readers = new ArrayList<>();
            for (int reader = 0; reader < 3; reader++) {
              readers.add(
                  Threads.start(
                      dice,
                      () -> {
                        for (int i = 0; i < 24; i++) {
                          records.add(Actor.outcomeOf(() -> readRecord(handle, length)));
                        }
                      }));
            }
            for (Thread reader : readers) {
              reader.join();
            }
            return summarize(records.stream().sorted().toList())
                + " up to "
                + handle.channel().position();
          }
        });
  }

  static String summarize(List<String> outcomes) {
    return outcomes.size() <= 3
        ? outcomes.toString()
        : "[%s, ..., %s], in all %s"
            .formatted(
                outcomes.get(0),
                outcomes.get(outcomes.size() - 1),
                ReadForm.sum(outcomes.toString().getBytes(UTF_8)));
  }

  private static String readRecord(Handle handle, int length) throws IOException {
    byte[] bytes = new byte[length];
    int count =
        switch (handle.kind) {
          case STREAM -> handle.stream.read(bytes);
          case RANDOM_ACCESS -> handle.file.read(bytes);
          default -> handle.channel().read(ByteBuffer.wrap(bytes));
        };
    return count + " into " + ReadForm.sum(bytes);
  }

  private static String readWhole(Path path, boolean byStream) throws IOException {
    try (InputStream in =
        byStream ? new FileInputStream(path.toFile()) : Files.newInputStream(path)) {
      return ReadForm.sum(in.readAllBytes());
    }
  }

  private static int seekAndRead(RandomAccessFile file, long offset) throws IOException {
    file.seek(offset);
    return file.read();
  }

  private static void callOne(Actor actor, Handle handle, Map<String, Callable<Object>> calls) {
    String name = actor.dice.among(List.copyOf(calls.keySet()));
    actor.record(name + " on " + handle, calls.get(name));
  }
}
