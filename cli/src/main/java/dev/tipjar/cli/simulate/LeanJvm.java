package dev.tipjar.cli.simulate;

import dev.tipjar.cli.common.CommandException;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a long replay in a second JVM with the serial collector, which a jar cannot ask for. A
 * replay makes garbage fast, and G1 answers by growing the heap to several times what is live.
 */
final class LeanJvm {
  /** Ten million references can compress to little more than this. */
  private static final long LONG_TRACE_BYTES = 64 << 10;

  private LeanJvm() {}

  /** Whether the trace may be long, another process can read it, and nobody asked for G1. */
  static boolean suits(File trace) {
    String path = trace.getPath();
    boolean byDescriptor = path.startsWith("/dev/fd/") || path.startsWith("/proc/");
    return (path.equals("-") || (trace.length() >= LONG_TRACE_BYTES && !byDescriptor))
        && ManagementFactory.getGarbageCollectorMXBeans().get(0).getName().startsWith("G1")
        && !ManagementFactory.getRuntimeMXBean().getInputArguments().contains("-XX:+UseG1GC");
  }

  /** Runs the jar with this JVM's heap limit and standard streams, and returns its exit code. */
  static int run(Path jar, List<String> arguments) {
    long heapBytes = Runtime.getRuntime().maxMemory();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:+UseSerialGC");
    command.add("-Xmx" + heapBytes);
    command.add("-Xmn" + Math.min(96 << 20, heapBytes / 4));
    command.addAll(List.of("-jar", jar.toString()));
    command.addAll(arguments);
    try {
      Process process = new ProcessBuilder(command).inheritIO().start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
      return process.onExit().join().exitValue();
    } catch (IOException e) {
      throw new CommandException(
          CommandException.FAILED,
          e.getMessage() + "; with java -XX:+UseSerialGC the replay needs no second JVM",
          e);
    }
  }
}
