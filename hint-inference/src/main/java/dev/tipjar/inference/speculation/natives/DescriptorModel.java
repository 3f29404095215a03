package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.host.HostFile;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Strings;
import dev.tipjar.inference.speculation.overlay.Values;
import org.jspecify.annotations.Nullable;

/**
 * The methods of {@code RandomAccessFile}, {@code FileInputStream} and file channels. They are
 * modelled whole, above the places where the agent has patched the JDK.
 */
final class DescriptorModel implements Model {
  private enum Kind {
    OPEN,
    READ_BYTE,
    READ_ARRAY,
    READ_BUFFER,
    READ_BUFFERS,
    SEEK,
    SKIP,
    POSITION,
    SIZE,
    AVAILABLE
  }

  private final Kind kind;
  private final SpeculatedFiles files;

  private DescriptorModel(Kind kind, SpeculatedFiles files) {
    this.kind = kind;
    this.files = files;
  }

  static @Nullable Model of(MethodInfo method, SpeculatedFiles files) {
    Kind kind =
        switch (method.name + method.descriptor.substring(0, method.descriptor.indexOf(')') + 1)) {
          case "open(Ljava/lang/String;)", "open(Ljava/lang/String;I)" -> Kind.OPEN;
          case "read()", "read0()" -> Kind.READ_BYTE;
          case "read([B)", "read([BII)", "readBytes([BII)" -> Kind.READ_ARRAY;
          case "read(Ljava/nio/ByteBuffer;)", "read(Ljava/nio/ByteBuffer;J)" -> Kind.READ_BUFFER;
          case "read([Ljava/nio/ByteBuffer;II)" -> Kind.READ_BUFFERS;
          case "seek(J)", "position(J)" -> Kind.SEEK;
          case "skip(J)" -> Kind.SKIP;
          case "getFilePointer()", "position()" -> Kind.POSITION;
          case "length()", "size()" -> Kind.SIZE;
          case "available()" -> Kind.AVAILABLE;
          default -> null;
        };
    return kind == null ? null : new DescriptorModel(kind, files);
  }

  @Override
  public long invoke(Call call) {
    long descriptor = call.heap.get(call.value(0), "fd");
    if (kind == Kind.OPEN) {
      return open(call, descriptor);
    }
    ModelledFile open = files.find(descriptor);
    return switch (kind) {
      case READ_BYTE -> open == null ? files.blind() : files.readByte(open);
      case READ_ARRAY -> readArray(call, open);
      case READ_BUFFER ->
          files.readBuffer(
              open, call.value(1), call.argumentCount() > 2 ? Long.valueOf(call.value(2)) : null);
      case READ_BUFFERS -> readBuffers(call, open);
      case SEEK -> {
        if (open != null) {
          open.seek(call.value(1));
        }
        yield call.value(0);
      }
      default -> open == null ? Values.UNKNOWN : measure(call, open);
    };
  }

  private long open(Call call, long descriptor) {
    HostFile file = files.named(Strings.text(call.heap, call.value(1)));
    if (file != null && files.isOpening(file)) {
      return files.awaitOpening(file);
    }
    call.heap.put(descriptor, "fd", file == null ? Values.UNKNOWN : files.open(file));
    return Values.UNKNOWN;
  }

  private long readArray(Call call, @Nullable ModelledFile open) {
    Shadow array = call.object(1);
    if (call.argumentCount() == 2) {
      return array == null ? lose(open) : files.readArray(open, array, 0, array.length);
    }
    if (call.value(2) == Values.UNKNOWN || call.value(3) == Values.UNKNOWN) {
      return lose(open);
    }
    if (call.intValue(3) < 0
        || (array != null && !array.holds(call.intValue(2), call.intValue(3)))) {
      return call.raise(IndexOutOfBoundsException.class);
    }
    return files.readArray(open, array, call.intValue(2), call.intValue(3));
  }

  /** Accounts for a read of unknown length. */
  private long lose(@Nullable ModelledFile open) {
    if (open != null) {
      open.seek(Values.UNKNOWN);
    }
    return files.blind();
  }

  /** Fills the first buffer that has room, and the following ones as far as data is there. */
  private long readBuffers(Call call, @Nullable ModelledFile open) {
    Shadow buffers = call.object(1);
    if (buffers == null
        || call.hasUnknownArgument()
        || !buffers.holds(call.intValue(2), call.intValue(3))) {
      return lose(open);
    }
    long total = 0;
    for (int i = 0; i < call.intValue(3); i++) {
      long count =
          files.readBuffer(open, call.heap.elements.get(buffers, call.intValue(2) + i), null);
      if (count < 0) {
        return total > 0 && count != Values.UNKNOWN ? total : count;
      }
      total += count;
    }
    return total;
  }

  private long measure(Call call, ModelledFile open) {
    long position = open.position();
    if (kind == Kind.SKIP) {
      boolean known = position != Values.UNKNOWN && !call.hasUnknownArgument();
      open.seek(known ? position + call.value(1) : Values.UNKNOWN);
      return call.value(1);
    }
    if (kind == Kind.SIZE) {
      return open.file.size();
    }
    return kind == Kind.POSITION || position == Values.UNKNOWN
        ? position
        : Math.max(0, Math.min(Integer.MAX_VALUE, open.file.size() - position));
  }
}
