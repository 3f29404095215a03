package dev.tipjar.demo.apps;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** Runs a program's {@code main} in this JVM. */
public final class Programs {
  private Programs() {}

  /** Returns what the program printed, without the line end. */
  public static String run(ThrowingConsumer<String[]> main, Object... arguments) throws Throwable {
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      main.accept(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    } finally {
      System.setOut(original);
    }
    return printed.toString(UTF_8).strip();
  }

  public static long crc(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }
}
