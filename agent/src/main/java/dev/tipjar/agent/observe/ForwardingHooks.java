package dev.tipjar.agent.observe;

import dev.tipjar.agent.bridge.Bridge;
import java.io.FileDescriptor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Passes every hook on. */
abstract class ForwardingHooks extends Bridge {
  final Bridge next;

  ForwardingHooks(Bridge next) {
    this.next = next;
  }

  @Override
  public long readByte(FileDescriptor fd) {
    return next.readByte(fd);
  }

  @Override
  public long readArray(FileDescriptor fd, byte @Nullable [] array, int at, int length) {
    return next.readArray(fd, array, at, length);
  }

  @Override
  public long readMemory(FileDescriptor fd, long address, int length) {
    return next.readMemory(fd, address, length);
  }

  @Override
  public long readVector(FileDescriptor fd, long address, int count) {
    return next.readVector(fd, address, count);
  }

  @Override
  public long readAt(FileDescriptor fd, long address, int length, long offset) {
    return next.readAt(fd, address, length, offset);
  }

  @Override
  public void afterByte(long value, long token, FileDescriptor fd) {
    next.afterByte(value, token, fd);
  }

  @Override
  public void afterRead(long count, long token, FileDescriptor fd) {
    next.afterRead(count, token, fd);
  }

  @Override
  public void afterReadAt(long count, long token, FileDescriptor fd, long offset) {
    next.afterReadAt(count, token, fd, offset);
  }

  @Override
  public long seek(FileDescriptor fd, long offset) {
    return next.seek(fd, offset);
  }

  @Override
  public long skip(FileDescriptor fd, long count) {
    return next.skip(fd, count);
  }

  @Override
  public long available(FileDescriptor fd) {
    return next.available(fd);
  }

  @Override
  public void readingLine(Object file, FileDescriptor fd) {
    next.readingLine(file, fd);
  }

  @Override
  public long usePosition(FileDescriptor fd) {
    return next.usePosition(fd);
  }

  @Override
  public void afterPosition(long token, FileDescriptor fd) {
    next.afterPosition(token, fd);
  }

  @Override
  public void expose(FileDescriptor fd) {
    next.expose(fd);
  }

  @Override
  public long size(FileDescriptor fd) {
    return next.size(fd);
  }

  @Override
  public long filePointer(FileDescriptor fd) throws IOException {
    return next.filePointer(fd);
  }

  @Override
  public long fileLength(FileDescriptor fd) throws IOException {
    return next.fileLength(fd);
  }

  @Override
  public long startTimer() {
    return next.startTimer();
  }

  @Override
  public void openedInput(long token, FileDescriptor fd, Object path) {
    next.openedInput(token, fd, path);
  }

  @Override
  public void openedOutput(FileDescriptor fd, Object path) {
    next.openedOutput(fd, path);
  }

  @Override
  public void openedRandom(long token, FileDescriptor fd, Object path, int mode) {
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
    next.openedChannel(fd, token, directory, path, read, write, direct);
  }

  @Override
  public void closing(FileDescriptor fd) {
    next.closing(fd);
  }

  @Override
  public void locking(FileDescriptor fd) {
    next.locking(fd);
  }

  @Override
  public void synchronised() {
    next.synchronised();
  }

  @Override
  public void mapping(FileDescriptor fd, int mode) {
    next.mapping(fd, mode);
  }

  @Override
  public void listing(Object path) {
    next.listing(path);
  }

  @Override
  public void lookedUp(long token, Object path) {
    next.lookedUp(token, path);
  }

  @Override
  public void deleting(Object path) {
    next.deleting(path);
  }

  @Override
  public void renaming(Object from, Object to) {
    next.renaming(from, to);
  }

  @Override
  public void spawning() {
    next.spawning();
  }

  @Override
  public void stopping() {
    next.stopping();
  }

  @Override
  public void readingIntoMapping(FileDescriptor fd) {
    next.readingIntoMapping(fd);
  }

  @Override
  public void doubtSizes() {
    next.doubtSizes();
  }

  @Override
  public void managing(Object server) {
    next.managing(server);
  }

  @Override
  public void recording() {
    next.recording();
  }

  @Override
  public void carrying() {
    next.carrying();
  }
}
