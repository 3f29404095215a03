package dev.tipjar.agent.speculation;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Gets the bytecode that the JVM really runs, with the changes of this and every other agent, for
 * any class loader and without running one.
 *
 * <p>It asks for a retransformation, takes the bytes as the last transformer, and answers with
 * bytes that are no class. The JVM then gives up before it stops the world or throws away any
 * compiled code.
 *
 * <p>The transformer of a later agent may answer with a sound class all the same. So the request
 * names a second class, which is always answered with nothing at all; the JVM redefines every class
 * of a request or none.
 */
final class LoadedClasses implements ClassFileTransformer {
  private static final int MINOR_VERSION_LOW_BYTE = 5;

  /** The second class of each request. */
  private static final class Veto {}

  private final Instrumentation instrumentation;
  private volatile @Nullable Thread asking;
  private @Nullable Class<?> wanted;
  private byte @Nullable [] seen;

  LoadedClasses(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  /**
   * Returns null for the agent's own classes, which speculated code has no business in. The class
   * must be linked: newer JDKs would link it here, and verifying it runs its class loader.
   */
  byte @Nullable [] classFile(Class<?> type) {
    if (isAgent(type) || !instrumentation.isModifiableClass(type)) {
      return null;
    }
    wanted = type;
    asking = Thread.currentThread();
    instrumentation.addTransformer(this, true);
    try {
      instrumentation.retransformClasses(type, Veto.class);
      return seen;
    } catch (UnmodifiableClassException | LinkageError | UnsupportedOperationException expected) {
      return seen;
    } finally {
      instrumentation.removeTransformer(this);
      asking = null;
      wanted = null;
      seen = null;
    }
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (Thread.currentThread() != asking) {
      return null;
    }
    if (redefined != wanted) {
      return redefined == Veto.class ? new byte[1] : null;
    }
    seen = bytes;
    // Only the header is spoilt: JFR parses these bytes next, and warns if it cannot. In a class
    // that it rewrites it mends the magic number, but keeps a minor version that the JVM refuses.
    byte[] spoilt = bytes.clone();
    spoilt[0] = 0;
    spoilt[MINOR_VERSION_LOW_BYTE] = 1;
    return spoilt;
  }

  private static boolean isAgent(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null
        ? type.getName().contains(".Tipjar")
        : loader == LoadedClasses.class.getClassLoader();
  }
}
