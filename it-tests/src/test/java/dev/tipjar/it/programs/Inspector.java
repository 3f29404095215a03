package dev.tipjar.it.programs;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.FutureTask;
import java.util.logging.LogManager;

/** Sets the agent to work on a file, then prints all that might give it away. */
public final class Inspector {

  /** The program needs half of this for itself. */
  public static final String DIRECT_LIMIT = "-XX:MaxDirectMemorySize=16m";

  private static final int DIRECT_MEBIBYTES = 8;
  private static final List<String> LIBRARY_CLASSES =
      List.of(
          "org.objectweb.asm.ClassReader",
          "org.slf4j.LoggerFactory",
          "org.jctools.queues.MessagePassingQueue",
          "net.bytebuddy.utility.OpenedClassReader",
          "dev.tipjar.cache.threads.Clock");
  private static final List<String> LIBRARY_RESOURCES =
      List.of(
          "META-INF/services/org.slf4j.spi.SLF4JServiceProvider",
          "simplelogger.properties",
          "org/slf4j/Logger.class");

  /** An application server's own, chosen in main. */
  public static final class OwnLogManager extends LogManager {}

  private Inspector() {}

  /** Takes a file name. */
  public static void main(String[] arguments) throws Exception {
    WeakReference<ClassLoader> undeployed = readAsAWebApplication(arguments[0]);

    System.setProperty("java.util.logging.manager", OwnLogManager.class.getName());
    System.out.println("log manager: " + LogManager.getLogManager().getClass().getSimpleName());
    System.out.println("loader freed: " + Handles.eventually(() -> undeployed.get() == null));
    System.out.println("libraries: " + visibleLibraries());
    System.out.println("internals: " + reachableInternals());
    System.out.println(
        "properties: " + new TreeSet<>(System.getProperties().stringPropertyNames()));
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (!thread.isDaemon()) {
        System.out.println("keeps the JVM alive: " + thread.getName());
      }
    }
    List<ByteBuffer> buffers = new ArrayList<>();
    while (buffers.size() < DIRECT_MEBIBYTES) {
      buffers.add(ByteBuffer.allocateDirect(1 << 20));
    }
    System.out.println("direct buffers: " + buffers.size());
  }

  /** The first read, which starts the agent's threads, comes from a thread with its own loader. */
  private static WeakReference<ClassLoader> readAsAWebApplication(String file) throws Exception {
    try (URLClassLoader loader = new URLClassLoader(new URL[0])) {
      InheritableThreadLocal<Object> context = new InheritableThreadLocal<>();
      FutureTask<Long> read =
          new FutureTask<>(
              () -> {
                context.set(loader);
                return Strider.checksum(file);
              });
      Thread thread = new Thread(read);
      thread.setContextClassLoader(loader);
      thread.start();
      thread.join();
      System.out.println("checksum: " + read.get());
      return new WeakReference<>(loader);
    }
  }

  private static List<Object> visibleLibraries() throws IOException {
    List<Object> visible = new ArrayList<>();
    for (String name : LIBRARY_CLASSES) {
      try {
        visible.add(Class.forName(name));
      } catch (ClassNotFoundException hidden) {
        continue;
      }
    }
    for (String name : LIBRARY_RESOURCES) {
      visible.addAll(Collections.list(ClassLoader.getSystemResources(name)));
    }
    return visible;
  }

  private static List<String> reachableInternals() {
    Module base = Object.class.getModule();
    Module own = Inspector.class.getModule();
    return base.getPackages().stream()
        .filter(
            name -> base.isOpen(name, own) || base.isExported(name, own) != base.isExported(name))
        .sorted()
        .toList();
  }
}
