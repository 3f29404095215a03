package dev.tipjar.agent.intercept;

import dev.tipjar.agent.base.Privileged;
import org.jspecify.annotations.Nullable;

/** Makes reads {@link Privileged}. It is used only while there is a security manager. */
final class PrivilegedReads implements ActiveReads {
  private final ActiveReads next;

  private PrivilegedReads(ActiveReads next) {
    this.next = next;
  }

  static ActiveReads over(ActiveReads next) {
    return new PrivilegedReads(next);
  }

  @Override
  public long readByte() {
    return new Privileged<Long>() {
      @Override
      public Long run() {
        return next.readByte();
      }
    }.call();
  }

  @Override
  public long read(byte @Nullable [] array, long at, int length) {
    return new Privileged<Long>() {
      @Override
      public Long run() {
        return next.read(array, at, length);
      }
    }.call();
  }

  @Override
  public long readVector(long address, int count) {
    return new Privileged<Long>() {
      @Override
      public Long run() {
        return next.readVector(address, count);
      }
    }.call();
  }

  @Override
  public long readAt(long address, int length, long offset) {
    return new Privileged<Long>() {
      @Override
      public Long run() {
        return next.readAt(address, length, offset);
      }
    }.call();
  }

  @Override
  public void kernelAnswered(long token, long offset, long count) {
    new Privileged<@Nullable Void>() {
      @Override
      public @Nullable Void run() {
        next.kernelAnswered(token, offset, count);
        return null;
      }
    }.call();
  }

  @Override
  public void readingLine() {
    next.readingLine();
  }

  @Override
  public long size() {
    return next.size();
  }

  @Override
  public void moving() {
    next.moving();
  }
}
