package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.decode.ClassTable;
import dev.tipjar.inference.speculation.host.Host;
import dev.tipjar.inference.speculation.interpreter.Interpreter;
import dev.tipjar.inference.speculation.natives.Models;
import dev.tipjar.inference.speculation.natives.SpeculatedFiles;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Journal;
import org.jspecify.annotations.Nullable;

/** The parts that run speculated code. They outlive attempts; their content does not. */
final class Machine {
  private static final long MAX_OVERLAY_BYTES = 24 << 20;

  final ClassTable classes;
  final Heap heap;
  final Journal journal;
  final SpeculatedFiles files;
  final Models models;
  final Interpreter interpreter;

  Machine(Host host) throws ReflectiveOperationException {
    classes = new ClassTable(host);
    heap = new Heap(classes);
    journal = heap.journal;
    files = new SpeculatedFiles(host, heap);
    models = new Models(files);
    interpreter = new Interpreter(heap, models);
  }

  /** Empties the overlay. It lives on the application's heap, so it leaves most of that free. */
  void reset(@Nullable Thread stalled) {
    Runtime runtime = Runtime.getRuntime();
    long free = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
    heap.reset(Math.min(MAX_OVERLAY_BYTES, free / 4));
    files.reset();
    models.impersonate(stalled);
    interpreter.unknowns().clear();
  }
}
