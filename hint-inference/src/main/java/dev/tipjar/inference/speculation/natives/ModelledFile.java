package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.host.HostFile;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Shadow;

/** A descriptor as speculation sees it. The position is in the overlay, so it is rolled back. */
final class ModelledFile {
  final HostFile file;
  private final Heap heap;
  private final Shadow position;

  ModelledFile(HostFile file, Heap heap, long start) {
    this.file = file;
    this.heap = heap;
    position = heap.newVariable(start);
  }

  long position() {
    return heap.elements.get(position, 0);
  }

  void seek(long offset) {
    heap.elements.set(position, 0, offset);
  }
}
