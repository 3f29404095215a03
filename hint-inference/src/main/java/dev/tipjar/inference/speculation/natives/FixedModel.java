package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Values;
import org.jspecify.annotations.Nullable;

/** Methods that have no effect and always give the same answer. */
enum FixedModel implements Model {
  NOTHING(Values.UNKNOWN),
  TRUE(1),
  ZERO(0),
  BLOCKS(Model.BLOCK);

  private final long result;

  FixedModel(long result) {
    this.result = result;
  }

  @Override
  public long invoke(Call call) {
    return result;
  }

  static @Nullable Model of(MethodInfo method) {
    return switch (method.owner.name) {
      case "java/io/PrintStream",
          "java/lang/ref/Cleaner",
          "java/io/FileCleanable",
          "jdk/internal/misc/Blocker" ->
          NOTHING;
      case "java/util/concurrent/locks/ReentrantLock",
          "java/util/concurrent/locks/ReentrantReadWriteLock$ReadLock",
          "java/util/concurrent/locks/ReentrantReadWriteLock$WriteLock" ->
          lock(method.name);
      case "java/util/concurrent/locks/LockSupport" ->
          method.name.startsWith("park") ? BLOCKS : null;
      default -> single(method.owner.name + "." + method.name);
    };
  }

  /** Every lock is free: its holder will have let go by the time the real thread gets there. */
  private static @Nullable Model lock(String name) {
    return switch (name) {
      case "lock", "lockInterruptibly", "unlock" -> NOTHING;
      case "tryLock" -> TRUE;
      default -> null;
    };
  }

  private static @Nullable Model single(String name) {
    return switch (name) {
      case "java/lang/Object.<init>",
          "java/lang/Object.notify",
          "java/lang/Object.notifyAll",
          "java/lang/Thread.start",
          "java/lang/Thread.sleep",
          "java/lang/Thread.yield",
          "java/lang/Throwable.fillInStackTrace",
          "java/lang/ref/Reference.reachabilityFence",
          "java/io/FileDescriptor.attach",
          "java/io/FileDescriptor.closeAll",
          "java/io/FileOutputStream.write",
          "java/io/RandomAccessFile.write",
          "java/io/RandomAccessFile.close",
          "java/io/FileInputStream.close",
          "java/nio/Bits.reserveMemory",
          "java/security/AccessController.ensureMaterializedForStackWalk",
          "jdk/internal/reflect/Reflection.getCallerClass",
          "sun/nio/ch/FileChannelImpl.write",
          "sun/nio/ch/FileChannelImpl.force",
          "sun/nio/ch/FileChannelImpl.implCloseChannel" ->
          NOTHING;
      case "java/lang/Thread.holdsLock",
          "java/util/zip/Inflater.init",
          "java/io/FileInputStream.isRegularFile" ->
          TRUE;
      case "java/io/FileDescriptor.getAppend",
          "java/security/AccessController.getStackAccessControlContext" ->
          ZERO;
      case "java/lang/Object.wait", "java/lang/Runtime.exit", "java/lang/Runtime.halt" -> BLOCKS;
      default -> null;
    };
  }
}
