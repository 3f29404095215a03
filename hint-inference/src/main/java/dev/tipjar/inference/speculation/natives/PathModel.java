package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.FieldInfo;
import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.host.HostFile;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Strings;
import dev.tipjar.inference.speculation.overlay.Values;
import java.io.FileDescriptor;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import jdk.internal.misc.VM;
import org.jspecify.annotations.Nullable;

/**
 * Opening files and asking about them by name. Every answer comes from the file that the host has
 * opened ahead, so speculation never touches the file system itself. Of anything but a regular file
 * that may be read, nothing is known.
 */
final class PathModel implements Model {
  private static final int REGULAR_FILE_MODE = 0100444;

  /** Not from the system properties, which the application may have replaced by its own class. */
  private static final Charset FILE_NAMES = fileNameCharset();

  private enum Kind {
    OPEN,
    YES,
    NO,
    ZERO,
    LENGTH,
    MODE,
    STAT,
    STAT_DESCRIPTOR
  }

  private final Kind kind;
  private final SpeculatedFiles files;

  private PathModel(Kind kind, SpeculatedFiles files) {
    this.kind = kind;
    this.files = files;
  }

  private static Charset fileNameCharset() {
    String name = VM.getSavedProperty("sun.jnu.encoding");
    return name == null ? StandardCharsets.UTF_8 : Charset.forName(name);
  }

  static @Nullable Model of(MethodInfo method, SpeculatedFiles files) {
    boolean fillsAttributes = method.descriptor.contains("UnixFileAttributes");
    Kind kind =
        switch (method.owner.name.substring(method.owner.name.lastIndexOf('/') + 1)
            + "."
            + method.name) {
          case "UnixChannelFactory.open" -> Kind.OPEN;
          case "File.exists", "File.isFile", "File.canRead", "UnixNativeDispatcher.exists" ->
              Kind.YES;
          case "File.isDirectory" -> Kind.NO;
          case "File.length" -> Kind.LENGTH;
          case "UnixNativeDispatcher.access" -> Kind.ZERO;
          case "UnixNativeDispatcher.stat",
              "UnixNativeDispatcher.stat2",
              "UnixNativeDispatcher.lstat" ->
              fillsAttributes ? Kind.STAT : Kind.MODE;
          case "UnixNativeDispatcher.fstat" -> Kind.STAT_DESCRIPTOR;
          default -> null;
        };
    return kind == null ? null : new PathModel(kind, files);
  }

  @Override
  public long invoke(Call call) {
    if (kind == Kind.STAT_DESCRIPTOR) {
      ModelledFile open = files.invented(call.value(0));
      return describe(call, open == null ? null : open.file);
    }
    if (kind == Kind.OPEN && !opensToRead(call)) {
      return Values.UNKNOWN;
    }
    HostFile file = files.named(path(call.heap, call.value(kind == Kind.OPEN ? 1 : 0)));
    if (file != null && files.isOpening(file)) {
      return files.awaitOpening(file);
    }
    if (kind == Kind.STAT) {
      return describe(call, file);
    }
    if (file == null) {
      return Values.UNKNOWN;
    }
    return switch (kind) {
      case OPEN -> {
        long descriptor = call.heap.newInstance(call.heap.classes.of(FileDescriptor.class));
        call.heap.put(descriptor, "fd", files.open(file));
        yield descriptor;
      }
      case YES -> 1;
      case LENGTH -> file.size();
      case MODE -> REGULAR_FILE_MODE;
      default -> 0;
    };
  }

  /** Rules out writing, and names that are relative to an open directory. */
  private static boolean opensToRead(Call call) {
    long flags = call.value(call.argumentCount() - 2);
    return call.intValue(0) < 0
        && (int) call.heap.get(flags, "read") != 0
        && (int) call.heap.get(flags, "truncateExisting") == 0;
  }

  private static long describe(Call call, @Nullable HostFile file) {
    Shadow attributes = call.object(1);
    if (attributes != null) {
      for (FieldInfo field : attributes.type.instanceFields()) {
        if (field.name.startsWith("st_")) {
          call.heap.put(attributes, field.slot, Values.UNKNOWN);
        }
      }
    }
    if (file == null) {
      return Values.UNKNOWN;
    }
    call.heap.put(call.value(1), "st_mode", REGULAR_FILE_MODE);
    call.heap.put(call.value(1), "st_size", file.size());
    return 0;
  }

  /** A {@code File} keeps its name as a string and a {@code UnixPath} as bytes. */
  private static @Nullable String path(Heap heap, long fileOrPath) {
    long name = heap.get(fileOrPath, "path");
    byte[] bytes = Strings.bytes(heap, name);
    if (bytes == null) {
      return Strings.text(heap, name);
    }
    return new String(bytes, FILE_NAMES);
  }
}
