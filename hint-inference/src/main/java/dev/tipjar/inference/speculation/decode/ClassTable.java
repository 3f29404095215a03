package dev.tipjar.inference.speculation.decode;

import dev.tipjar.inference.speculation.host.ClassSource;
import dev.tipjar.inference.speculation.host.OutOfRoomException;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Every class that speculation has met. Never runs a class loader and never initialises a class.
 */
public final class ClassTable {
  private final ClassSource source;
  private final Map<Class<?>, ClassInfo> known = new WeakHashMap<>();
  private final Method findLoadedClass;
  private @Nullable Runnable onRead;
  private int nextId;
  private int generation;
  private int classesRead;
  private long bytes;
  private long limitBytes = Long.MAX_VALUE;

  public ClassTable(ClassSource source) throws ReflectiveOperationException {
    this.source = source;
    this.findLoadedClass = JdkAccess.method(ClassLoader.class, "findLoadedClass0", String.class);
  }

  public ClassInfo of(Class<?> type) {
    ClassInfo info = known.get(type);
    if (info == null) {
      info = new ClassInfo(this, type);
      known.put(type, info);
    }
    return info;
  }

  /** Makes names that were not loaded so far worth looking up again. */
  public void nextGeneration() {
    generation++;
  }

  /** Sets what to tell before a class file is read, which is slow. */
  public void onRead(@Nullable Runnable listener) {
    onRead = listener;
  }

  public int classesRead() {
    return classesRead;
  }

  /** Estimates the memory held by class files and decoded methods. */
  public long bytes() {
    return bytes;
  }

  /** Sets how far {@link #bytes} may grow before no more class files are read. */
  public void limit(long newLimitBytes) {
    limitBytes = newLimitBytes;
  }

  public boolean isFull() {
    return bytes > limitBytes;
  }

  int generation() {
    return generation;
  }

  int newId() {
    return nextId++;
  }

  void charge(long size) {
    bytes += size;
  }

  byte @Nullable [] read(Class<?> type) {
    if (isFull()) {
      throw new OutOfRoomException();
    }
    if (onRead != null) {
      onRead.run();
    }
    classesRead++;
    return type.isHidden() ? ExistingLambdas.classFile(this, type) : source.classFile(type);
  }

  /** Finds what an internal name or array descriptor means to a loader, if that is loaded. */
  @Nullable Class<?> find(@Nullable ClassLoader loader, String name) {
    if (name.charAt(0) == '[') {
      Class<?> component = findByDescriptor(loader, name.substring(1));
      return component == null ? null : component.arrayType();
    }
    String binaryName = name.replace('/', '.');
    try {
      for (ClassLoader next = loader; next != null; next = next.getParent()) {
        Object found = findLoadedClass.invoke(next, binaryName);
        if (found != null) {
          return (Class<?>) found;
        }
      }
      return Class.forName(binaryName, false, null);
    } catch (ReflectiveOperationException | LinkageError notLoaded) {
      return null;
    }
  }

  private @Nullable Class<?> findByDescriptor(@Nullable ClassLoader loader, String descriptor) {
    return switch (descriptor.charAt(0)) {
      case 'Z' -> boolean.class;
      case 'B' -> byte.class;
      case 'C' -> char.class;
      case 'S' -> short.class;
      case 'I' -> int.class;
      case 'J' -> long.class;
      case 'F' -> float.class;
      case 'D' -> double.class;
      case '[' -> find(loader, descriptor);
      default -> find(loader, descriptor.substring(1, descriptor.length() - 1));
    };
  }
}
