package dev.tipjar.it.differential;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** The steps that run out of stack, or leave a handle to the collector. */
final class Exhausting {
  private static final long STACK_BYTES = 256 << 10;

  /** Each is made one frame further from the end of the stack than the last. */
  private static final int CALLS_THAT_RETURN = 48;

  /** JDK 21 calls more Java after its native read, so there every call starts from one offset. */
  private static final boolean OVERFLOWS_AFTER_READING = Runtime.version().feature() == 21;

  private interface Call {
    long make() throws IOException;
  }

  /** Makes a call at every depth from the end of the stack, until enough have returned. */
  private static final class Descent {
    private final Call call;
    private final long[] results = new long[CALLS_THAT_RETURN];
    private int returned;

    Descent(Call call) {
      this.call = call;
    }

    void descend() throws IOException {
      try {
        descend();
      } catch (StackOverflowError expected) {
        // This is the deepest frame.
      }
      try {
        if (returned < results.length) {
          long result = call.make();
          results[returned++] = result;
        }
      } catch (StackOverflowError expected) {
        // The next frame up has more room.
      }
    }
  }

  /** Gives its handle back when it is collected, as a pool of readers may. */
  private record Forgotten(Handle handle, BlockingQueue<Handle> pool) {
    @Override
    @SuppressWarnings({"deprecation", "removal"})
    protected void finalize() {
      pool.add(handle);
    }
  }

  private Exhausting() {}

  /** A call that overflows has had no effect, so those that return follow on from each other. */
  static void overflow(Actor actor) throws Exception {
    List<Handle.Kind> kinds =
        List.of(Handle.Kind.RANDOM_ACCESS, Handle.Kind.SHARED_DESCRIPTOR, Handle.Kind.STREAM);
    Handle.Kind kind = kinds.get(actor.dice.below(OVERFLOWS_AFTER_READING ? 2 : 3));
    Handle handle =
        actor.open(
            actor.dice.below(actor.handles.size()), actor.dice.among(actor.workspace.files), kind);
    int offset = handle.subject.someOffset(actor.dice);
    Map<String, Call> calls = callsOn(handle, offset, new byte[actor.dice.upToBits(13)]);
    String name = actor.dice.among(List.copyOf(calls.keySet()));
    actor.record(
        name + " near " + offset + " at every depth, on " + handle,
        () -> {
          handle.moveTo(offset, actor.dice);
          calls.get("read a byte").make();
          // A class of the JDK that met the overflow while it was initialized would stay broken.
          calls.get(name).make();
          Call call = calls.get(name);
          Descent descent =
              new Descent(
                  () -> {
                    if (OVERFLOWS_AFTER_READING) {
                      handle.file.seek(offset);
                    }
                    return call.make();
                  });
          FutureTask<Object> task =
              new FutureTask<>(
                  () -> {
                    descent.descend();
                    return Reading.summarize(
                        LongStream.of(descent.results).mapToObj(Long::toString).toList());
                  });
          Threads.start(new Thread(null, task, "overflowing", STACK_BYTES));
          return task.get() + " up to " + handle.channel().position();
        });
  }

  /** Channels are left out: the JDK's own are not whole after an overflow. */
  private static Map<String, Call> callsOn(Handle handle, int offset, byte[] bytes) {
    Map<String, Call> calls = new TreeMap<>();
    RandomAccessFile file = handle.file;
    InputStream stream = handle.stream;
    String array = "read " + bytes.length + " bytes";
    if (file != null) {
      calls.put("read a byte", () -> file.read());
      calls.put(array, () -> 1_000L * file.read(bytes) + bytes[0]);
      calls.put("getFilePointer", () -> file.getFilePointer());
      calls.put("length", () -> file.length());
      calls.put(
          "seek and read",
          () -> {
            file.seek(offset);
            return file.read();
          });
    }
    if (stream != null) {
      calls.put("read a byte", () -> stream.read());
      calls.put(array, () -> 1_000L * stream.read(bytes) + bytes[0]);
      calls.put("available", () -> stream.available());
      calls.put("skip", () -> stream.skip(bytes.length));
    }
    return calls;
  }

  /** The handle then reads on from where it was. */
  static void reviveInFinalizer(Actor actor) throws Exception {
    int place = actor.somePlace();
    Reading.runFrom(actor, actor.handles.get(place), actor.handles.get(place).subject.hotOffset);
    BlockingQueue<Handle> pool = new LinkedBlockingQueue<>();
    forget(actor, place, pool);
    actor.record(
        "revive the handle in place " + place,
        () -> {
          while (actor.handles.get(place) == null) {
            System.gc();
            actor.handles.set(place, pool.poll(500, TimeUnit.MILLISECONDS));
          }
          Handle handle = actor.handles.get(place);
          return handle.hasChannel() ? handle.channel().position() : "done";
        });
  }

  private static void forget(Actor actor, int place, BlockingQueue<Handle> pool) {
    new Forgotten(actor.handles.set(place, null), pool);
  }

  /** Leaves a handle unclosed, for the JDK's cleaner to close while other reads go on. */
  static void abandon(Actor actor) throws Exception {
    int place = actor.dice.below(actor.handles.size());
    Subject file = actor.workspace.steady();
    Handle.Kind kind =
        actor.dice.among(
            List.of(Handle.Kind.STREAM, Handle.Kind.RANDOM_ACCESS, Handle.Kind.CHANNEL));
    Reading.runFrom(actor, actor.open(place, file, kind), file.someOffset(actor.dice));
    actor.handles.set(place, null);
    if (actor.dice.oneIn(4)) {
      System.gc();
    }
  }
}
