package dev.tipjar.agent.patch;

import dev.tipjar.agent.patch.Hook.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every place where the agent touches the JDK; {@link Hook} explains the notation. Hooks sit below
 * the JDK's own checks, at its calls of natives, and are chosen by which methods exist.
 */
final class HookTable {
  static final String INPUT = "java/io/FileInputStream";
  static final String RANDOM = "java/io/RandomAccessFile";
  static final String MANAGEMENT = "java/lang/management/ManagementFactory";
  static final String RECORDER = "jdk/jfr/FlightRecorder";
  static final String THREAD_DEATH = "java/lang/ThreadDeath";
  static final String CARRIER = "jdk/internal/misc/CarrierThread";

  /**
   * The classes whose hooks only announce a facility, and which are therefore never loaded early.
   */
  static final List<String> ANNOUNCERS = List.of(MANAGEMENT, RECORDER, CARRIER);

  private static final String OUTPUT = "java/io/FileOutputStream";
  private static final String FILE = "java/io/File";
  private static final String ASYNCHRONOUS_CHANNEL = "sun/nio/ch/SimpleAsynchronousFileChannelImpl";
  private static final String FILE_SYSTEM = "java/io/UnixFileSystem";
  private static final String CHANNEL = "sun/nio/ch/FileChannelImpl";
  private static final String DISPATCHER =
      "sun/nio/ch/FileDispatcherImpl sun/nio/ch/UnixFileDispatcherImpl";
  private static final String PATHS = "sun/nio/fs/UnixNativeDispatcher";

  private static final String AFTER_BYTE = "afterByte result token fd";
  private static final String AFTER_ARRAY = "afterRead result token fd";
  private static final String AFTER_MEMORY = "afterRead result token 0";

  /** The hooks that are installed at start. */
  static final List<Hook> HOOKS =
      List.of(
          // Reads
          around(INPUT, "read0", "readByte fd", AFTER_BYTE),
          around(INPUT, "readBytes", "readArray fd 0 1 2", AFTER_ARRAY),
          around(RANDOM, "read0", "readByte fd", AFTER_BYTE),
          around(RANDOM, "readBytes readBytes0", "readArray fd 0 1 2", AFTER_ARRAY),
          around(DISPATCHER, "read0", "readMemory 0 1 2", AFTER_MEMORY),
          around(DISPATCHER, "readv0", "readVector 0 1 2", AFTER_MEMORY),
          around(DISPATCHER, "pread0", "readAt 0 1 2 3", "afterReadAt result token 0 3"),
          at(Place.ENTRY, RANDOM, "readLine", "readingLine this fd", null).optional(),
          at(Place.ENTRY, CHANNEL, "read", "readingInto fd $0", null),
          at(Place.ENTRY, ASYNCHRONOUS_CHANNEL, "implRead", "readingInto fdObj $0", null),

          // Positions and sizes
          around(INPUT, "skip0", "skip fd 0", "afterPosition token fd"),
          around(INPUT, "available0", "available fd", "afterPosition token fd"),
          around(INPUT, "position0", "usePosition fd", "afterPosition token fd").optional(),
          around(RANDOM, "seek0", "seek fd 0", "afterPosition token fd"),
          around(DISPATCHER, "seek0", "seek 0 1", "afterPosition token 0"),
          around(
                  DISPATCHER + " " + CHANNEL,
                  "available0 transferFrom0",
                  "usePosition 0",
                  "afterPosition token 0")
              .optional(),
          at(Place.ENTRY, INPUT, "getFD", "expose fd", null),
          at(Place.ENTRY, RANDOM, "getFD", "expose fd", null),
          around(INPUT + " " + RANDOM, "length0", "size fd", "doubtSizes").optional(),
          around(DISPATCHER, "size0", "size 0", "doubtSizes"),
          around(PATHS, "fstatat0", null, "doubtSizes"),
          at(Place.CALL, FILE, "java/io/FileSystem.getLength", null, "doubtSizes"),
          at(Place.ENTRY, CHANNEL, "transferTo transferFrom", "doubtSizes", null),

          // Opens and closes
          around(INPUT, "open0", "startTimer", "openedInput token fd 0"),
          around(OUTPUT, "open0", null, "openedOutput fd 0"),
          around(RANDOM, "open0", "startTimer", "openedRandom token fd 0 1"),
          at(
              Place.CALL,
              "sun/nio/fs/UnixChannelFactory",
              "sun/nio/fs/UnixChannelFactory.open",
              "startTimer",
              "openedChannel result token 0 1 -2.read -2.write -2.direct"),
          around("java/io/FileDescriptor", "close0", "closing this", null),

          // Events that the consistency contract names
          around(DISPATCHER, "lock0", "locking 0", "synchronised"),
          at(Place.CALL, CHANNEL, CHANNEL + ".mapInternal", "mapping fd 3", null),
          at(
              Place.CALL,
              "java/lang/ProcessHandleImpl$1",
              "java/lang/ProcessHandleImpl.waitForProcessExit0",
              null,
              "synchronised"),

          // Evidence of which files come next
          at(Place.ENTRY, FILE, "normalizedList", "listing path", null),
          at(Place.ENTRY, "sun/nio/fs/UnixDirectoryStream", "<init>", "listing $0", null),
          around(FILE_SYSTEM, "getBooleanAttributes0", "startTimer", "lookedUp token 0"),
          around(PATHS, "stat0 stat1 lstat0", "startTimer", "lookedUp token $0"),

          // The moments from which MBeans and JFR events can be seen
          at(
                  Place.CALL,
                  MANAGEMENT,
                  "javax/management/MBeanServerFactory.createMBeanServer",
                  null,
                  "managing result")
              .optional(),
          at(
                  Place.CALL,
                  RECORDER,
                  "jdk/jfr/internal/PlatformRecorder.notifyRecorderInitialized",
                  null,
                  "recording")
              .optional(),

          // The moment from which virtual threads can call the others
          at(Place.ENTRY, CARRIER, "<init>", "carrying", null).optional(),

          // Operations that a descriptor opened ahead would get in the way of
          around(FILE_SYSTEM, "delete0", "deleting 0", null),
          around(FILE_SYSTEM, "rename0", "renaming 0 1", null),
          around(PATHS, "unlink0 rmdir0", "deleting $0", null),
          around(PATHS, "unlinkat0", "deleting $1", null),
          around(PATHS, "rename0", "renaming $0 $1", null),
          around(PATHS, "renameat0", "renaming $1 $3", null),
          around("java/lang/ProcessImpl", "forkAndExec", "spawning", null));

  /** Installed with the engine, on a JDK whose {@code Thread.stop} works. */
  static final Hook STOP_HOOK = at(Place.ENTRY, THREAD_DEATH, "<init>", "stopping", null);

  /** The hooks that wait for the engine, because they replace natives that others must imitate. */
  static final List<Hook> LATE_HOOKS =
      List.of(
          at(Place.NATIVE_BODY, RANDOM, "getFilePointer", "filePointer fd", null),
          at(Place.NATIVE_BODY, RANDOM, "length", "fileLength fd", null).optional());

  /** The natives of the two stream classes that are hooked or that leave the position alone. */
  static final List<String> KNOWN_NATIVES =
      List.of(
          "initIDs",
          "open0",
          "read0",
          "readBytes",
          "readBytes0",
          "skip0",
          "available0",
          "position0",
          "seek0",
          "length0",
          "isRegularFile0",
          "write0",
          "writeBytes",
          "writeBytes0",
          "setLength",
          "setLength0");

  private HookTable() {}

  /**
   * Whether a native moves a stream's position. The JDK calls each of these with nothing else on
   * the operand stack, which lets an overflow of the hook after it be caught on the spot.
   */
  static boolean movesStream(String owner, String name) {
    return (owner.equals(INPUT) || owner.equals(RANDOM))
        && List.of("read0", "readBytes", "readBytes0", "skip0", "seek0").contains(name);
  }

  private static Hook around(
      String owners, String names, @Nullable String before, @Nullable String after) {
    return at(Place.NATIVE_CALL, owners, names, before, after);
  }

  private static Hook at(
      Place place, String owners, String names, @Nullable String before, @Nullable String after) {
    return new Hook(owners, place, names, before, after, true);
  }
}
