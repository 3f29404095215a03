package dev.tipjar.agent.observe;

import dev.tipjar.agent.base.Privileged;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a virtual thread on its carrier while it is inside the agent, as a system call does.
 *
 * <p>Otherwise a wait for a prefetch, or for one of the agent's monitors, would unmount it with the
 * application's locks held. Threads that cannot unmount, such as those that load a class, could
 * then take every carrier and wait for those locks for ever. Other threads pass untouched.
 */
public final class Carrier {
  private static final @Nullable Class<?> VIRTUAL_THREAD =
      new Privileged<@Nullable Class<?>>() {
        @Override
        public @Nullable Class<?> run() {
          return virtualThread();
        }
      }.call();

  /** Loaded by the first virtual thread. */
  private static final class Continuation {
    static final MethodHandle PIN = method("pin");
    static final MethodHandle UNPIN = method("unpin");

    private static MethodHandle method(String name) {
      try {
        Class<?> owner = Class.forName("jdk.internal.vm.Continuation");
        return MethodHandles.lookup().findStatic(owner, name, MethodType.methodType(void.class));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("this JDK's virtual threads cannot be pinned", e);
      }
    }
  }

  private Carrier() {}

  /** Begins a stretch, which {@link #unpin} must end. Stretches may nest. */
  public static void pin() {
    if (isVirtual()) {
      call(Continuation.PIN);
    }
  }

  /** Ends a stretch. */
  public static void unpin() {
    if (isVirtual()) {
      call(Continuation.UNPIN);
    }
  }

  static boolean isVirtual() {
    return Thread.currentThread().getClass() == VIRTUAL_THREAD;
  }

  /** Throws unless this JDK's virtual threads can be pinned. */
  static void selfTest() {
    call(Continuation.PIN);
    call(Continuation.UNPIN);
  }

  private static void call(MethodHandle method) {
    try {
      method.invokeExact();
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private static @Nullable Class<?> virtualThread() {
    try {
      return Class.forName("java.lang.VirtualThread", false, null);
    } catch (ClassNotFoundException beforeJdk19) {
      return null;
    }
  }
}
