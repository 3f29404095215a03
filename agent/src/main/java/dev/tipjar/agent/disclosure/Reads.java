package dev.tipjar.agent.disclosure;

import java.io.Closeable;
import java.io.File;
import java.io.FileDescriptor;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Iterator;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/**
 * The reads that one call discloses, made from the values of its expressions. Files, offsets and
 * lengths are columns of one table, and a column with a single value repeats it in every row.
 */
final class Reads {

  private static final long[] WHOLE_FILE = {};

  /** Stands for a null among numbers: no valid offset or length, so its row is dropped later. */
  private static final long NO_NUMBER = -1;

  private final @Nullable Object[] files;
  private final long[] offsets;
  private final long @Nullable [] lengths;
  private final long passes;
  private final int count;

  /** Null lengths mean whole files. */
  Reads(Object files, Object offsets, @Nullable Object lengths, Object passes)
      throws MalformedException {
    this.files = files(files);
    this.offsets = numbers("offsets", offsets);
    this.lengths = lengths == null ? null : numbers("lengths", lengths);
    this.passes = Math.max(0, number("passes", passes));
    this.count =
        rows(
            this.files.length, this.offsets.length, this.lengths == null ? 1 : this.lengths.length);
  }

  /** How many reads one pass holds. */
  int count() {
    return count;
  }

  long passes() {
    return passes;
  }

  @Nullable Object file(int row) {
    return files[row % files.length];
  }

  /** Offset and length, or nothing for a whole file. */
  long[] range(int row) {
    return lengths == null
        ? WHOLE_FILE
        : new long[] {offsets[row % offsets.length], lengths[row % lengths.length]};
  }

  private static int rows(int files, int offsets, int lengths) throws MalformedException {
    if (files == 0 || offsets == 0 || lengths == 0) {
      return 0;
    }
    int rows = Math.max(files, Math.max(offsets, lengths));
    for (int column : new int[] {files, offsets, lengths}) {
      if (column != 1 && column != rows) {
        throw new MalformedException(
            "files, offsets and lengths hold "
                + (files + ", " + offsets + " and " + lengths)
                + " values; each must hold one, or as many as the others");
      }
    }
    return rows;
  }

  private static @Nullable Object[] files(Object value) throws MalformedException {
    @Nullable Object[] files = elements("files", value);
    for (Object file : files) {
      if (file != null && !isFile(file)) {
        throw unsuitable("files", file, "a Path, File, String or open handle");
      }
    }
    return files;
  }

  private static boolean isFile(Object value) {
    return value instanceof Path
        || value instanceof File
        || value instanceof String
        || value instanceof FileDescriptor
        || (value instanceof Closeable && !isOneShot(value));
  }

  private static long[] numbers(String element, Object value) throws MalformedException {
    if (value instanceof long[] longs) {
      return longs;
    }
    if (value instanceof int[] ints) {
      long[] numbers = new long[ints.length];
      for (int i = 0; i < ints.length; i++) {
        numbers[i] = ints[i];
      }
      return numbers;
    }
    @Nullable Object[] boxed = elements(element, value);
    long[] numbers = new long[boxed.length];
    for (int i = 0; i < boxed.length; i++) {
      Object number = boxed[i];
      numbers[i] = number == null ? NO_NUMBER : number(element, number);
    }
    return numbers;
  }

  private static long number(String element, Object value) throws MalformedException {
    if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      return ((Number) value).longValue();
    }
    throw unsuitable(element, value, "a whole number");
  }

  /** Of all that can be iterated, only a Collection promises that it can be iterated again. */
  private static @Nullable Object[] elements(String element, Object value)
      throws MalformedException {
    if (value instanceof Collection<?> collection) {
      try {
        return collection.toArray();
      } catch (Exception | AssertionError | LinkageError thrownByApplication) {
        throw new MalformedException(
            element + " threw " + thrownByApplication.getClass().getName() + " when it was listed");
      }
    }
    return value instanceof Object[] array ? array : new Object[] {value};
  }

  private static boolean isOneShot(Object value) {
    return value instanceof Iterator
        || value instanceof BaseStream
        || (value instanceof Iterable && !(value instanceof Collection || value instanceof Path));
  }

  private static MalformedException unsuitable(String element, Object value, String wanted) {
    String found = element + " holds a " + value.getClass().getTypeName();
    return new MalformedException(
        isOneShot(value)
            ? found + ", which listing might use up; give an array or a Collection"
            : found + " in place of " + wanted);
  }
}
