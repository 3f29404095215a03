package dev.tipjar.agent.patch;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import jdk.internal.misc.Unsafe;

/** Gives the agent, and only the agent, its way into {@code java.base}. */
public final class JavaBase {
  private JavaBase() {}

  /** Opens the JDK's internals to the agent's class loader. */
  public static void open(Instrumentation instrumentation) {
    Set<Module> agent = Set.of(JavaBase.class.getModule());
    Map<String, Set<Module>> opens = new HashMap<>();
    for (String name : "java.lang java.io java.nio sun.nio.ch sun.nio.fs".split(" ", -1)) {
      opens.put(name, agent);
    }
    instrumentation.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of("jdk.internal.misc", agent, "jdk.internal.vm", agent),
        opens,
        Set.of(),
        Map.of());
  }

  /** Defines one of the agent's classes, which the build has named into a JDK package, there. */
  public static Class<?> define(String name) {
    String resource = name.replace('.', '/') + ".class";
    try (InputStream in = JavaBase.class.getClassLoader().getResourceAsStream(resource)) {
      if (in == null) {
        throw new IOException("the agent's jar has no " + resource);
      }
      return define(name, in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Defines a class in the JDK package that its name gives. */
  public static Class<?> define(String name, byte[] bytes) {
    return Unsafe.getUnsafe().defineClass(name, bytes, 0, bytes.length, null, null);
  }
}
