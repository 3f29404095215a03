package dev.tipjar.agent.patch;

import java.io.FileInputStream;
import java.io.RandomAccessFile;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Installs the hooks: all of them or none. Classes that are loaded already are patched at start,
 * and the rest as they load. Until {@link #complete} has proved the set whole, hooks only watch. It
 * stays registered, because others, JFR among them, retransform the same classes.
 */
public final class Patcher implements ClassFileTransformer {
  private static final int LAST_JDK_THAT_STOPS_THREADS = 19;

  private final Instrumentation instrumentation;
  private final Map<String, List<Hook>> hooksOf = new HashMap<>();

  // Guarded by this.
  private final IdentityHashMap<Hook, Hook> matched = new IdentityHashMap<>();
  private final List<String> patched = new ArrayList<>();
  private @Nullable Throwable failure;
  private boolean late;

  /** Creates a patcher that has touched nothing yet. */
  public Patcher(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
    for (Hook hook : HookTable.HOOKS) {
      for (String owner : hook.owners().split(" ", -1)) {
        hooksOf.putIfAbsent(owner, new ArrayList<>());
        hooksOf.get(owner).add(hook);
      }
    }
    if (Runtime.version().feature() <= LAST_JDK_THAT_STOPS_THREADS) {
      hooksOf.put(HookTable.THREAD_DEATH, List.of(HookTable.STOP_HOOK));
    }
  }

  /** Patches the classes that are loaded. The bridge must be ready. */
  public void install() throws UnmodifiableClassException {
    instrumentation.addTransformer(this, true);
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> type : instrumentation.getInitiatedClasses(null)) {
      String owner = type.getName().replace('.', '/');
      if (hooksOf.containsKey(owner) && !owner.equals(HookTable.THREAD_DEATH)) {
        loaded.add(type);
      }
    }
    instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
    rethrowFailure();
  }

  /** Loads and patches the remaining classes, and throws unless every hook has found its place. */
  public void complete() throws UnmodifiableClassException {
    for (String owner : hooksOf.keySet()) {
      boolean needed = !HookTable.ANNOUNCERS.contains(owner);
      Class<?> type = needed ? jdkClass(owner) : null;
      // The JVM shows no transformer a class that loads while another is being transformed.
      if (type != null && !isPatched(owner)) {
        instrumentation.retransformClasses(type);
      }
    }
    rethrowFailure();
    synchronized (this) {
      for (Hook hook : HookTable.HOOKS) {
        if (hook.required() && !matched.containsKey(hook)) {
          throw new IllegalStateException(
              "this JDK has no " + hook.names() + " in " + hook.owners());
        }
      }
    }
  }

  /**
   * Gives the public natives a Java body, and returns whether every use of a file's position is now
   * hooked, so that the position may be kept in the JVM.
   */
  public boolean hookPositions() {
    setLate(true);
    try {
      instrumentation.retransformClasses(RandomAccessFile.class);
    } catch (UnmodifiableClassException | UnsupportedOperationException | LinkageError refused) {
      setLate(false);
      return false;
    }
    return hasOnlyKnownNatives(FileInputStream.class)
        && hasOnlyKnownNatives(RandomAccessFile.class);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    List<Hook> hooks = loader == null ? hooksOf.get(name) : null;
    if (hooks == null || name == null || !seesBridge(module)) {
      return null;
    }
    try {
      ClassPatch patch = new ClassPatch(name, withLateHooks(name, hooks));
      byte[] result = patch.apply(bytes);
      synchronized (this) {
        patched.add(name);
        for (Hook hook : patch.matched) {
          matched.put(hook, hook);
        }
      }
      return result;
    } catch (Throwable e) {
      // The JVM would drop it silently, and keep the class as it was. A class that has loaded near
      // the end of a stack is patched by complete.
      if (redefined != null || !(e instanceof StackOverflowError)) {
        synchronized (this) {
          failure = e;
        }
      }
      return null;
    }
  }

  /** Whether the class that creates the platform MBean server has been loaded. */
  public boolean hasSeenManagement() {
    return isPatched(HookTable.MANAGEMENT);
  }

  /** Whether the class that creates the Flight Recorder has been loaded. */
  public boolean hasSeenRecorder() {
    return isPatched(HookTable.RECORDER);
  }

  /** Whether the class of the threads that carry virtual ones has been loaded. */
  public boolean hasSeenCarrier() {
    return isPatched(HookTable.CARRIER);
  }

  private static boolean seesBridge(@Nullable Module module) {
    return module == null || Object.class.getModule().isExported("jdk.internal.misc", module);
  }

  private synchronized List<Hook> withLateHooks(String name, List<Hook> hooks) {
    List<Hook> all = new ArrayList<>(hooks);
    for (Hook hook : HookTable.LATE_HOOKS) {
      if (late && hook.isIn(name)) {
        all.add(hook);
      }
    }
    return all;
  }

  private synchronized void setLate(boolean late) {
    this.late = late;
  }

  private synchronized boolean isPatched(String owner) {
    return patched.contains(owner);
  }

  private synchronized void rethrowFailure() {
    if (failure != null) {
      throw new IllegalStateException("a JDK class could not be patched: " + failure, failure);
    }
  }

  private static boolean hasOnlyKnownNatives(Class<?> type) {
    for (Method method : type.getDeclaredMethods()) {
      if (Modifier.isNative(method.getModifiers())
          && !HookTable.KNOWN_NATIVES.contains(method.getName())) {
        return false;
      }
    }
    return true;
  }

  private static @Nullable Class<?> jdkClass(String owner) {
    try {
      return Class.forName(owner.replace('/', '.'), false, null);
    } catch (ClassNotFoundException notInThisJdk) {
      return null;
    }
  }
}
