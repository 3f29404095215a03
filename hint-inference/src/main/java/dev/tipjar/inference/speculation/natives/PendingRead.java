package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Values;
import java.io.FileDescriptor;
import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;

/**
 * The read in which the thread has stalled, to be completed in the overlay so that speculation
 * starts from a consistent heap. Compiled frames drop arguments that they no longer need, so the
 * call cannot be repeated from its own frame; the host gives the range, and the capture finds the
 * destination.
 *
 * @param signature the descriptor of the method that the application called
 * @param destination the byte array or buffer that is read into, if one was found
 * @param start where in the byte array the data goes
 */
public record PendingRead(
    FileDescriptor descriptor,
    long offset,
    int length,
    String signature,
    @Nullable Reference<?> destination,
    int start) {

  /** Returns what the call returns, or {@link Model#WAIT}. */
  public long complete(SpeculatedFiles files, Heap heap) {
    ModelledFile open = files.find(heap.referenceTo(descriptor));
    if (open == null) {
      return Values.UNKNOWN;
    }
    Object into = destination == null ? null : destination.get();
    long target = heap.referenceTo(into);
    if (signature.startsWith("(Ljava/nio/ByteBuffer;J")) {
      return files.readBuffer(open, target, offset);
    }
    open.seek(offset);
    if (signature.startsWith("()")) {
      return files.readByte(open);
    }
    return signature.startsWith("(Ljava/nio/ByteBuffer;")
        ? files.readBuffer(open, target, null)
        : files.readArray(open, into instanceof byte[] ? heap.at(target) : null, start, length);
  }
}
