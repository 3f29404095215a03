package dev.tipjar.inference.speculation.interpreter;

import dev.tipjar.inference.speculation.FakeHost;
import dev.tipjar.inference.speculation.decode.ClassTable;
import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.natives.Models;
import dev.tipjar.inference.speculation.natives.SpeculatedFiles;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Strings;
import dev.tipjar.inference.speculation.overlay.Values;
import java.lang.reflect.Method;

/** Interprets one static method to its end. */
final class Sandbox {
  private static final long FUEL = 50_000_000;

  final FakeHost host = new FakeHost();
  private final ClassTable classes;
  private final Heap heap;
  private final Models models;
  private final Interpreter interpreter;

  Sandbox() throws ReflectiveOperationException {
    classes = new ClassTable(host);
    heap = new Heap(classes);
    models = new Models(new SpeculatedFiles(host, heap));
    interpreter = new Interpreter(heap, models);
  }

  /** Returns the method's long or String, or the name of the class of what it throws. */
  Object call(Method method, long argument) {
    heap.reset(256 << 20);
    classes.nextGeneration();
    models.impersonate(Thread.currentThread());
    Strand strand = new Strand();
    MethodInfo target =
        classes.of(method.getDeclaringClass()).declaredMethod(method.getName(), "(J)");
    strand.enter(target.code(), 0, true);
    strand.set(1, argument);
    Stop stop = interpreter.run(strand, FUEL);
    if (stop == Stop.THROWN) {
      return heap.at(strand.outcome()).type.name.replace('/', '.');
    }
    if (stop != Stop.FINISHED || strand.outcome() == Values.UNKNOWN) {
      String where = strand.depth() < 0 ? "the end" : strand.code(strand.depth()).method.toString();
      throw new AssertionError(
          stop + " at " + where + "; not run: " + interpreter.unknowns().notRun());
    }
    return method.getReturnType() == long.class
        ? (Object) strand.outcome()
        : Strings.text(heap, strand.outcome());
  }

  static Object callInJvm(Method method, long argument) throws IllegalAccessException {
    try {
      return method.invoke(null, argument);
    } catch (java.lang.reflect.InvocationTargetException e) {
      if (e.getCause() instanceof LinkageError) {
        throw new AssertionError(e.getCause());
      }
      return e.getCause().getClass().getName();
    }
  }
}
