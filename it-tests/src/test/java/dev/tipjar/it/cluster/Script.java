package dev.tipjar.it.cluster;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.harness.Data;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import java.util.Arrays;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import javax.management.JMException;
import javax.net.ssl.SSLContext;

/** A program that reads one file as its arguments say, and prints a checksum for each step. */
public final class Script {
  private static final int RECORD_BYTES = 3000;

  private static final Path STANDARD_ERROR = Path.of("/proc/self/fd/2");

  /** Only there to end a hang. */
  private static final long PATIENCE_NANOS = 90_000_000_000L;

  /** Steps that wait for the agent. They print nothing, and are left out where there is none. */
  static final Pattern WAITS = Pattern.compile("(nodes|until|disks|warnings):.*");

  private final Path path;
  private final Disclosure plan;
  private RandomAccessFile file;
  private long[] planned = {};
  private int next;

  private Script(Path path, Disclosure plan) throws IOException {
    this.path = path;
    this.plan = plan;
    file = new RandomAccessFile(path.toFile(), "r");
  }

  public static void main(String[] args) throws Exception {
    System.out.print(run(Path.of(args[0]), Arrays.copyOfRange(args, 1, args.length)));
  }

  static String run(Path path, String... steps) throws Exception {
    StringBuilder output = new StringBuilder();
    try (Disclosure plan = Hints.open()) {
      Script script = new Script(path, plan);
      for (String step : steps) {
        String[] words = step.split(":", 2);
        output.append(script.step(words[0], words.length > 1 ? words[1] : ""));
      }
      script.file.close();
    }
    return output.toString();
  }

  private String step(String verb, String argument) throws Exception {
    return switch (verb) {
      case "plan" -> plan(Integer.parseInt(argument));
      case "read" -> read(Arrays.stream(planned, next, next += Integer.parseInt(argument)));
      case "stride" -> read(LongStream.range(0, Integer.parseInt(argument)).map(n -> n * 20_000));
      case "random" -> read(new Random(1).longs(Integer.parseInt(argument), 0, file.length()));
      case "scan" ->
          read(
              LongStream.range(0, (file.length() - 1) / RECORD_BYTES + 1)
                  .map(n -> n * RECORD_BYTES));
      case "reopen" -> reopen();
      case "meet" -> meet(Path.of(argument));
      case "nodes" ->
          await(
              () ->
                  Counters.nodesUp() >= Integer.parseInt(argument)
                      && Counters.isPositive("weight"));
      case "until" -> readUntil(() -> Counters.isPositive(argument));
      case "disks" -> readUntil(() -> Counters.nodesThatRead() >= Integer.parseInt(argument));
      case "warnings" ->
          await(() -> Files.readAllLines(STANDARD_ERROR).size() >= Integer.parseInt(argument));
      case "tls" -> setDefaultContext();
      case "jvm" -> describeJvm();
      default -> throw new IllegalArgumentException("no such step: " + verb);
    };
  }

  private String plan(int count) throws IOException {
    planned = new Random(count).longs(count, 0, file.length()).toArray();
    next = 0;
    for (long offset : planned) {
      plan.range(path, offset, RECORD_BYTES);
    }
    return "";
  }

  private String reopen() throws IOException {
    file.close();
    file = new RandomAccessFile(path.toFile(), "r");
    return "";
  }

  private String read(LongStream offsets) throws IOException {
    CRC32 crc = new CRC32();
    byte[] record = new byte[RECORD_BYTES];
    for (long offset : offsets.toArray()) {
      file.seek(offset);
      crc.update(record, 0, file.read(record));
    }
    return crc.getValue() + "\n";
  }

  private static String await(Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      requirePatience(start);
      Thread.sleep(50);
    }
    return "";
  }

  /**
   * Makes disclosed reads until they have brought a condition about, as seeks pay for a hash. Their
   * number varies, so it checks them itself.
   */
  private String readUntil(Callable<Boolean> condition) throws Exception {
    byte[] expected = Data.bytes(path.getFileName().toString(), (int) file.length());
    byte[] record = new byte[RECORD_BYTES];
    Random random = new Random(0);
    for (long start = System.nanoTime(); !condition.call(); requirePatience(start)) {
      int[] offsets = random.ints(24, 0, expected.length - RECORD_BYTES).toArray();
      for (int offset : offsets) {
        plan.range(path, offset, RECORD_BYTES);
      }
      for (int offset : offsets) {
        file.seek(offset);
        file.readFully(record);
        if (!Arrays.equals(record, 0, RECORD_BYTES, expected, offset, offset + RECORD_BYTES)) {
          throw new IllegalStateException("wrong bytes at " + offset);
        }
      }
    }
    return "";
  }

  private static void requirePatience(long startNanos) throws JMException {
    if (System.nanoTime() - startNanos > PATIENCE_NANOS) {
      throw new IllegalStateException("waited in vain: " + Counters.json());
    }
  }

  /** Makes a file, and waits for the test to remove it. */
  private static String meet(Path sign) throws IOException, InterruptedException {
    Files.createFile(sign);
    while (Files.exists(sign)) {
      Thread.sleep(10);
    }
    return "";
  }

  private static String setDefaultContext() throws Exception {
    SSLContext own = SSLContext.getInstance("TLSv1.2");
    own.init(null, null, null);
    SSLContext.setDefault(own);
    return "";
  }

  private static String describeJvm() throws Exception {
    return SSLContext.getDefault().getProtocol()
        + Arrays.toString(Security.getProviders())
        + new TreeSet<>(System.getProperties().stringPropertyNames())
            .stream().filter(key -> key.matches("(?i).*(ssl|tls|security|net).*")).toList()
        + Thread.activeCount();
  }
}
