package dev.tipjar.it.ops;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.Discloses;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.zip.CRC32;

/** A program that does what each line of its input says, and answers with a line. */
final class Puppet {
  private final Map<String, RandomAccessFile> files = new HashMap<>();
  private final List<FutureTask<Long>> readers = new ArrayList<>();
  private volatile boolean stopping;

  public static void main(String[] arguments) throws Exception {
    Puppet puppet = new Puppet();
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    System.out.println("ready");
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      System.out.println(puppet.obey(line.split("\t")));
    }
  }

  private Object obey(String[] words) throws Exception {
    RandomAccessFile file = words.length > 1 ? files.get(words[1]) : null;
    switch (words[0]) {
      case "open" -> files.put(words[1], new RandomAccessFile(words[2], words[3]));
      case "seek" -> file.seek(Long.parseLong(words[2]));
      case "write" -> file.write(Integer.parseInt(words[2]));
      case "churn" -> churn(Path.of(words[1]));
      case "byte" -> {
        return file.read();
      }
      case "scan" -> {
        return scan(file);
      }
      case "disclose" -> {
        return Disclosing.firstByte(Path.of(words[1]));
      }
      case "stop" -> {
        return stop();
      }
      default -> throw new IllegalArgumentException(words[0]);
    }
    return "done";
  }

  /** A class of its own, since loading one that discloses starts the engine. */
  private static final class Disclosing {
    @Discloses(files = "$0")
    static int firstByte(Path path) throws IOException {
      return Files.readAllBytes(path)[0];
    }
  }

  private static long scan(RandomAccessFile file) throws IOException {
    CRC32 crc = new CRC32();
    byte[] buffer = new byte[4096];
    file.seek(0);
    for (int count = file.read(buffer); count > 0; count = file.read(buffer)) {
      crc.update(buffer, 0, count);
    }
    return crc.getValue();
  }

  private void churn(Path path) throws IOException {
    byte[] expected = Files.readAllBytes(path);
    for (int seed = 0; seed < 2; seed++) {
      Random random = new Random(seed);
      FutureTask<Long> reader = new FutureTask<>(() -> readUntilStopped(path, expected, random));
      readers.add(reader);
      Thread thread = new Thread(reader);
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Mixes the ways of using one position, and throws at the first wrong byte or position. */
  private long readUntilStopped(Path path, byte[] expected, Random random) throws Exception {
    long reads = 0;
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      for (int at = 0; !stopping; reads++) {
        byte[] bytes = new byte[1 + random.nextInt(random.nextBoolean() ? 16 : 9000)];
        if (at + bytes.length > expected.length || random.nextInt(50) == 0) {
          at = random.nextInt(expected.length - bytes.length);
          file.seek(at);
          Thread.sleep(1);
        }
        int count =
            random.nextBoolean()
                ? file.read(bytes)
                : file.getChannel().read(ByteBuffer.wrap(bytes));
        if (!Arrays.equals(bytes, 0, count, expected, at, at + bytes.length)
            || file.getFilePointer() != at + count) {
          throw new IllegalStateException("a wrong read at " + at);
        }
        at += count;
      }
    }
    return reads;
  }

  private long stop() throws Exception {
    stopping = true;
    long reads = 0;
    for (FutureTask<Long> reader : readers) {
      reads += reader.get();
    }
    return reads;
  }
}
