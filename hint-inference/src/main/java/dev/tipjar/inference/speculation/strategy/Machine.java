package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.decode.ClassTable;
import dev.tipjar.inference.speculation.host.Host;
import dev.tipjar.inference.speculation.host.OutOfRoomException;
import dev.tipjar.inference.speculation.interpreter.Interpreter;
import dev.tipjar.inference.speculation.natives.Models;
import dev.tipjar.inference.speculation.natives.SpeculatedFiles;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Journal;
import org.jspecify.annotations.Nullable;

/**
 * The parts that run speculated code, and what has been learnt about that code. They live on the
 * application's heap, so the decoded classes and the overlay each take at most a quarter of what is
 * spare there.
 */
final class Machine {
  /** The most that the decoded classes may take, and the most that the overlay may. */
  private static final long MAX_PART_BYTES = 24 << 20;

  private static final int SPARE_PER_PART = 4;

  final ClassTable classes;
  final Heap heap;
  final Journal journal;
  final SpeculatedFiles files;
  final Models models;
  final Interpreter interpreter;
  final Drivers drivers;
  final Host host;

  Machine(Host host, Ledger ledger) throws ReflectiveOperationException {
    this.host = host;
    classes = new ClassTable(host);
    heap = new Heap(classes);
    journal = heap.journal;
    files = new SpeculatedFiles(host, heap);
    models = new Models(files);
    interpreter = new Interpreter(heap, models);
    drivers = new Drivers(ledger);
  }

  /** Empties the overlay, and sets its limit and that of the classes anew. */
  void reset(@Nullable Thread stalled) {
    long spare = Math.max(0, host.spareHeapBytes());
    classes.limit(Math.min(MAX_PART_BYTES, (classes.bytes() + spare) / SPARE_PER_PART));
    heap.reset(Math.min(MAX_PART_BYTES, spare / SPARE_PER_PART));
    files.reset();
    models.impersonate(stalled);
    interpreter.unknowns().clear();
  }

  /** Ends the attempt if the application has meanwhile come to need the heap itself. */
  void checkRoom() {
    if (host.spareHeapBytes() < 0) {
      throw new OutOfRoomException();
    }
  }
}
