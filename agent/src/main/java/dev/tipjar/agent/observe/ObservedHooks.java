package dev.tipjar.agent.observe;

import dev.tipjar.agent.bridge.Bridge;
import dev.tipjar.agent.engine.RunningAgent;
import java.io.FileDescriptor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shows every read, slow open and mapping to a {@link Witness}. It changes no result, and lets
 * nothing that the witness throws reach the application: by then bytes may have been delivered.
 */
final class ObservedHooks extends ForwardingHooks {
  private static final long AT_POSITION = -1;

  private final Witness witness;

  ObservedHooks(Bridge next, RunningAgent agent, List<ReadObserver> observers) {
    super(next);
    witness = new Witness(agent, observers);
  }

  @Override
  public long readByte(FileDescriptor fd) {
    witness.before(fd, AT_POSITION, 1);
    long result = next.readByte(fd);
    return result < 0 ? result : answered(fd, 1, result);
  }

  @Override
  public long readArray(FileDescriptor fd, byte @Nullable [] array, int at, int length) {
    witness.before(fd, AT_POSITION, length);
    long result = next.readArray(fd, array, at, length);
    return result < 0 ? result : answered(fd, result, result);
  }

  @Override
  public long readMemory(FileDescriptor fd, long address, int length) {
    witness.before(fd, AT_POSITION, length);
    long result = next.readMemory(fd, address, length);
    return result < 0 ? result : answered(fd, result, result);
  }

  @Override
  public long readVector(FileDescriptor fd, long address, int count) {
    witness.before(fd, AT_POSITION, 1);
    long result = next.readVector(fd, address, count);
    return result < 0 ? result : answered(fd, result, result);
  }

  @Override
  public long readAt(FileDescriptor fd, long address, int length, long offset) {
    witness.before(fd, offset, length);
    long result = next.readAt(fd, address, length, offset);
    return result < 0 ? result : answered(fd, result, result);
  }

  @Override
  public void afterByte(long value, long token, FileDescriptor fd) {
    next.afterByte(value, token, fd);
    answered(fd, value < 0 ? 0 : 1, token);
  }

  @Override
  public void afterRead(long count, long token, FileDescriptor fd) {
    next.afterRead(count, token, fd);
    answered(fd, count, token);
  }

  @Override
  public void afterReadAt(long count, long token, FileDescriptor fd, long offset) {
    next.afterReadAt(count, token, fd, offset);
    answered(fd, count, token);
  }

  @Override
  public void openedInput(long token, FileDescriptor fd, Object path) {
    witness.opened(token, path);
    next.openedInput(token, fd, path);
  }

  @Override
  public void openedRandom(long token, FileDescriptor fd, Object path, int mode) {
    witness.opened(token, path);
    next.openedRandom(token, fd, path, mode);
  }

  @Override
  public void openedChannel(
      FileDescriptor fd,
      long token,
      int directory,
      Object path,
      boolean read,
      boolean write,
      boolean direct) {
    if (read && directory < 0) {
      witness.opened(token, path);
    }
    next.openedChannel(fd, token, directory, path, read, write, direct);
  }

  @Override
  public void mapping(FileDescriptor fd, int mode) {
    next.mapping(fd, mode);
    witness.mapping(fd);
  }

  private long answered(FileDescriptor fd, long count, long result) {
    try {
      witness.after(fd, count, result);
    } catch (StackOverflowError e) {
      // The position has moved, so the result must reach the program.
    }
    return result;
  }
}
