package dev.tipjar.it.cluster;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import java.util.Arrays;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import javax.net.ssl.SSLContext;

/** A program that reads one file as its arguments say, and prints a checksum for each step. */
public final class Script {
  private static final int RECORD_BYTES = 3000;

  private final Path path;
  private final RandomAccessFile file;
  private final Disclosure plan;
  private long[] planned = {};
  private int next;

  private Script(Path path, RandomAccessFile file, Disclosure plan) {
    this.path = path;
    this.file = file;
    this.plan = plan;
  }

  public static void main(String[] args) throws Exception {
    System.out.print(run(Path.of(args[0]), Arrays.copyOfRange(args, 1, args.length)));
  }

  static String run(Path path, String... steps) throws Exception {
    StringBuilder output = new StringBuilder();
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r");
        Disclosure plan = Hints.open()) {
      Script script = new Script(path, file, plan);
      for (String step : steps) {
        String[] words = step.split(":", 2);
        output.append(script.step(words[0], words.length > 1 ? words[1] : ""));
      }
    }
    return output.toString();
  }

  private String step(String verb, String argument) throws Exception {
    return switch (verb) {
      case "plan" -> plan(Integer.parseInt(argument));
      case "read" -> read(Arrays.stream(planned, next, next += Integer.parseInt(argument)));
      case "stride" -> read(LongStream.range(0, Integer.parseInt(argument)).map(n -> n * 20_000));
      case "scan" ->
          read(
              LongStream.range(0, (file.length() - 1) / RECORD_BYTES + 1)
                  .map(n -> n * RECORD_BYTES));
      case "meet" -> meet(Path.of(argument));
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

  private String read(LongStream offsets) throws IOException {
    CRC32 crc = new CRC32();
    byte[] record = new byte[RECORD_BYTES];
    for (long offset : offsets.toArray()) {
      file.seek(offset);
      crc.update(record, 0, file.read(record));
    }
    return crc.getValue() + "\n";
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
