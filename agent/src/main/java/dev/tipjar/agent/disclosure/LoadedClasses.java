package dev.tipjar.agent.disclosure;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.charset.StandardCharsets;
import java.util.IdentityHashMap;

/**
 * After an attach, has the annotated classes that were already loaded woven too. They are found by
 * their class files, since reflection would load whatever their methods mention.
 */
public final class LoadedClasses {
  private LoadedClasses() {}

  /** Call once {@link Disclosures} is registered. Calls that are under way stay as they were. */
  public static void weave(Instrumentation instrumentation, Host host) {
    IdentityHashMap<ClassLoader, Boolean> seesHints = new IdentityHashMap<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      ClassLoader loader = type.getClassLoader();
      try {
        if (loader != null
            && instrumentation.isModifiableClass(type)
            && seesHints.computeIfAbsent(loader, LoadedClasses::seesHints)
            && isAnnotated(type)) {
          instrumentation.retransformClasses(type);
        }
      } catch (IOException | UnmodifiableClassException | RuntimeException | LinkageError e) {
        seesHints.put(loader, false);
        host.warn("@Discloses is ignored in " + type.getName() + " and its loader's others: " + e);
      }
    }
  }

  private static boolean seesHints(ClassLoader loader) {
    return loader.getResource("dev/tipjar/Discloses.class") != null;
  }

  private static boolean isAnnotated(Class<?> type) throws IOException {
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      byte[] annotation = Disclosures.ANNOTATION.getBytes(StandardCharsets.US_ASCII);
      return in != null && ConstantPool.holds(in.readAllBytes(), annotation);
    }
  }
}
