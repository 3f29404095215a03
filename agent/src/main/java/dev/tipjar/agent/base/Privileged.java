package dev.tipjar.agent.base;

import java.security.AccessController;
import java.security.PrivilegedAction;
import org.jspecify.annotations.Nullable;

/**
 * Work that the agent does on a thread of the program. Up to JDK 23 there may be a security
 * manager, which would otherwise allow it only what the program's frames further up the stack may
 * do.
 */
@SuppressWarnings("removal")
public abstract class Privileged<T extends @Nullable Object> implements PrivilegedAction<T> {
  /** Runs it with the agent's own permissions. */
  public final T call() {
    return System.getSecurityManager() == null ? run() : AccessController.doPrivileged(this);
  }
}
