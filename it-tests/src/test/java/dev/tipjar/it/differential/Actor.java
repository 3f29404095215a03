package dev.tipjar.it.differential;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** One thread of a program for one round: its choices, its handles and its lines of transcript. */
final class Actor {
  final Surroundings surroundings;
  final Workspace workspace;
  final Dice dice;

  /** Its own for this round. An empty place is null. */
  final List<Handle> handles;

  private final String name;
  private final List<String> lines = new CopyOnWriteArrayList<>();
  private volatile long progressNanos = System.nanoTime();

  Actor(
      String name,
      Surroundings surroundings,
      Workspace workspace,
      Dice dice,
      List<Handle> handles) {
    this.name = name;
    this.surroundings = surroundings;
    this.workspace = workspace;
    this.dice = dice;
    this.handles = handles;
  }

  /** Records what an action returns or throws. Until it ends, its line says that it has not. */
  void record(String what, Callable<Object> action) {
    String start = name + ": " + what + " -> ";
    int index = lines.size();
    lines.add(start + "never returned");
    lines.set(index, start + outcomeOf(action));
    progressNanos = System.nanoTime();
  }

  /** What an action returns or throws, as text. */
  static String outcomeOf(Callable<Object> action) {
    try {
      return String.valueOf(action.call());
    } catch (Exception | VirtualMachineError | LinkageError e) {
      return "threw " + e;
    }
  }

  List<String> lines() {
    return lines;
  }

  Duration sinceProgress() {
    return Duration.ofNanos(System.nanoTime() - progressNanos);
  }

  /** A place that holds a handle, which is due to show every change. It is seldom closed. */
  int somePlace() throws IOException, InterruptedException {
    int place = dice.below(handles.size());
    if (handles.get(place) == null || (handles.get(place).closed && !dice.oneIn(4))) {
      open(place, dice.among(workspace.files));
    }
    handles.get(place).awaitFresh();
    return place;
  }

  Handle someHandle() throws IOException, InterruptedException {
    return handles.get(somePlace());
  }

  /** Opens a file in some way. A writable handle is rare, as it keeps its file out of the cache. */
  Handle open(int place, Subject file) throws IOException {
    boolean writable = file.changes && dice.oneIn(8);
    return open(
        place,
        file,
        dice.among(
            Stream.of(Handle.Kind.values())
                .filter(kind -> kind.isWritable() == writable)
                .toList()));
  }

  /** Closes what was in the place, before the open or after it. */
  Handle open(int place, Subject file, Handle.Kind kind) throws IOException {
    Handle old = handles.get(place);
    if (old != null && dice.oneIn(2)) {
      old.close();
    }
    Handle opened = new Handle(file, kind, dice.oneIn(5) ? file.alias : file.path);
    handles.set(place, opened);
    if (old != null) {
      old.close();
    }
    record(
        "open " + opened + " in place " + place + (old == null ? "" : ", closing " + old),
        () -> "done");
    return opened;
  }

  List<Handle> openHandlesOf(Subject file) {
    return handles.stream()
        .filter(handle -> handle != null && !handle.closed && handle.subject == file)
        .toList();
  }
}
