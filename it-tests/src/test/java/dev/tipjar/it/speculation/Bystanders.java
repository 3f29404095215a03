package dev.tipjar.it.speculation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListSet;

/**
 * Programs that would notice a careless speculation. The arguments are a directory and the names of
 * the methods to run, each of which reads the file of its name and returns what it saw. It is also
 * an agent.
 */
public final class Bystanders {
  private static Instrumentation instrumentation;
  private static RandomAccessFile table;
  private static List<Long> records;

  private Bystanders() {}

  public static void premain(String options, Instrumentation given) {
    instrumentation = given;
  }

  public static void main(String[] arguments) throws ReflectiveOperationException, IOException {
    for (String name : Arrays.copyOfRange(arguments, 1, arguments.length)) {
      records = Loops.records(name);
      try (RandomAccessFile file =
          new RandomAccessFile(Path.of(arguments[0], name).toFile(), "r")) {
        table = file;
        System.out.println(name + " " + Bystanders.class.getDeclaredMethod(name).invoke(null));
      }
    }
  }

  /** Makes one of the current program's reads, once speculation has done all that it can. */
  public static long read(int index) throws IOException {
    Speculating.awaitIdle();
    return readAtOnce(index);
  }

  private static long readAtOnce(int index) throws IOException {
    table.seek(records.get(index) * Loops.RECORD_BYTES);
    return table.readLong();
  }

  static Object warmUp() throws IOException {
    long sum = 0;
    for (int i = 0; i < Loops.READS; i++) {
      Speculating.allowToStart();
      sum += read(i);
    }
    return sum;
  }

  /** Counts new keys by whether the string that it made became the canonical one. */
  @SuppressWarnings("ReferenceEquality")
  static Object intern() throws IOException {
    int fresh = 0;
    for (int i = 0; i < Loops.READS; i++) {
      String key = "key" + i;
      fresh += key.intern() == key ? 1 : 0;
      read(i);
    }
    return fresh;
  }

  /** Returns the threads on which a class loader of the program's has run. */
  static Object loader() throws Exception {
    PluginLoader loader = new PluginLoader();
    Class<?> plugin = loader.loadClass(Plugin.class.getName());
    ((Callable<?>) plugin.getConstructor().newInstance()).call();
    return new TreeSet<>(loader.threads);
  }

  private static final class PluginLoader extends ClassLoader {
    final Set<String> threads = new ConcurrentSkipListSet<>();

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      threads.add(Thread.currentThread().getName());
      if (!name.startsWith(Plugin.class.getName())) {
        return super.loadClass(name, resolve);
      }
      byte[] bytes = classFile(name);
      return defineClass(name, bytes, 0, bytes.length);
    }
  }

  private static byte[] classFile(String name) throws ClassNotFoundException {
    try (InputStream in =
        ClassLoader.getSystemResourceAsStream(name.replace('.', '/') + ".class")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  /** A loop that the JIT compiles before it reads, so that its iterator is optimised away. */
  static final class Job {
    static long scan(List<Integer> indexes) throws IOException {
      long sum = 0;
      for (int index : indexes) {
        sum += index < 0 ? 0 : read(index);
      }
      return sum;
    }

    static String label() {
      return "state=original";
    }
  }

  /** Another agent patches a class once and then removes its transformer. */
  static Object patched() throws Exception {
    String original = new String(classFile(Job.class.getName()), ISO_8859_1);
    ClassFileTransformer patch =
        answering(Job.class, original.replace("=original", "=hotfixed").getBytes(ISO_8859_1));
    instrumentation.addTransformer(patch, true);
    instrumentation.retransformClasses(Job.class);
    instrumentation.removeTransformer(patch);

    List<Integer> indexes = new ArrayList<>(List.of(-1, -1, -1));
    for (int round = 0; round < 30_000; round++) {
      indexes.set(0, round % 1000 == 0 ? 0 : -1);
      Job.scan(indexes);
    }
    indexes.clear();
    for (int i = 0; i < Loops.READS; i++) {
      indexes.add(i);
    }
    return Job.scan(indexes) + " " + Job.label();
  }

  /** A class that nothing has retransformed. */
  static final class Untouched {
    static String scan() throws IOException {
      for (int i = 0; i < Loops.READS; i++) {
        read(i);
      }
      return label();
    }

    static String label() {
      return "state=original";
    }
  }

  /** Another agent has a patch ready for a class, but never asks for it to be applied. */
  static Object unpatched() throws Exception {
    String original = new String(classFile(Untouched.class.getName()), ISO_8859_1);
    instrumentation.addTransformer(
        answering(Untouched.class, original.replace("=original", "=hotfixed").getBytes(ISO_8859_1)),
        true);
    return Untouched.scan();
  }

  private static ClassFileTransformer answering(Class<?> target, byte[] answer) {
    return new ClassFileTransformer() {
      @Override
      public byte[] transform(
          ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] bytes) {
        return type == target ? answer : null;
      }
    };
  }

  /** Keeps 5 MiB, and formats a line for each look-up, which takes many classes. */
  static Object crowded() throws IOException {
    List<byte[]> live = new ArrayList<>();
    while (live.size() < 80) {
      live.add(new byte[65_000]);
    }
    long sum = 0;
    for (int i = 0; i < Loops.READS; i++) {
      sum += String.format("%d %s", i, new Date(i)).length();
      byte[] scratch = new byte[60_000];
      sum += readAtOnce(i) + scratch[i];
    }
    return sum + live.size();
  }

  /** Needs over half of the heap for each read, and lets go of it afterwards. */
  static Object replaced() throws IOException {
    int bytes = (int) (Runtime.getRuntime().maxMemory() * 0.55);
    long sum = 0;
    for (int i = 0; i < Loops.READS / 4; i++) {
      sum += readBeside(new byte[bytes], i);
    }
    return sum;
  }

  private static long readBeside(byte[] large, int index) throws IOException {
    return readAtOnce(index) + large[index];
  }
}
