package dev.tipjar.agent.engine;

import dev.tipjar.agent.base.Log;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jdk.internal.misc.Unsafe;

/**
 * Keeps HotSpot's optimising compiler for the application. The policy code is wide and branchy, so
 * C2 spends seconds on it, during which the application's own methods wait in the same queue; and
 * it runs once for each device read, where the quick compiler's code is ample. Speculation, too, is
 * over before C2's code would pay. The hit path is left to C2. This is best effort: on another JVM
 * nothing happens.
 */
final class CompilerBudget {
  private static final String COMMANDS = "com.sun.management.internal";

  /** Classes under {@code dev/tipjar}, where a star stands for any ending. */
  static final List<String> QUICK_ONLY =
      List.of(
          "cache/Scheduler*",
          "cache/ReadEvents",
          "cache/hints/*",
          "cache/io/*",
          "cache/plan/*",
          "cache/strategy/*",
          "cache/store/Buffers",
          "cache/store/HintSource",
          "cache/device/*",
          "cache/estimate/*",
          "inference/files/*",
          "inference/history/*",
          "inference/ppm/*",
          "inference/speculation/*",
          "inference/streams/*",
          "agent/cluster/*",
          "agent/files/*",
          "agent/speculation/*",
          "agent/engine/Events*",
          "agent/engine/Explorer",
          "agent/engine/PrefetchEngine*",
          "agent/engine/Workers*");

  private CompilerBudget() {}

  /** Adds a compiler directive, as {@code jcmd} would, but without starting JMX. */
  static void restrict(Instrumentation instrumentation) {
    Module management = ModuleLayer.boot().findModule("jdk.management").orElse(null);
    if (management == null) {
      return;
    }
    File file = null;
    try {
      instrumentation.redefineModule(
          management,
          Set.of(),
          Map.of(),
          Map.of(COMMANDS, Set.of(CompilerBudget.class.getModule())),
          Set.of(),
          Map.of());
      // Initialising this class loads the library that holds the native.
      Class.forName(COMMANDS + ".PlatformMBeanProviderImpl");
      Class<?> commands = Class.forName(COMMANDS + ".DiagnosticCommandImpl");
      Method execute = commands.getDeclaredMethod("executeDiagnosticCommand", String.class);
      execute.setAccessible(true);
      file = writeDirective();
      execute.invoke(
          Unsafe.getUnsafe().allocateInstance(commands), "Compiler.directives_add '" + file + "'");
    } catch (ReflectiveOperationException | IOException | RuntimeException | LinkageError e) {
      Log.debug("the optimising compiler will also work on the agent: " + e);
    } finally {
      if (file != null && !file.delete()) {
        Log.debug("could not delete " + file);
      }
    }
  }

  /** The command takes only a file. {@code createTempFile} would start the security providers. */
  private static File writeDirective() throws IOException {
    StringBuilder patterns = new StringBuilder();
    for (String classes : QUICK_ONLY) {
      patterns.append(patterns.length() == 0 ? "" : ",");
      patterns.append("\"dev/tipjar/").append(classes).append(".*\"");
    }
    File file = new File(System.getProperty("java.io.tmpdir"), ".tipjar-" + System.nanoTime());
    if (!file.createNewFile()) {
      throw new IOException(file + " exists");
    }
    try (OutputStream out = new FileOutputStream(file)) {
      String directive = "[{match:[" + patterns + "],c2:{Exclude:true}}]";
      out.write(directive.getBytes(StandardCharsets.US_ASCII));
    }
    return file;
  }
}
