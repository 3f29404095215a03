package dev.tipjar.it.soak;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;

/** The other process, with no agent. It changes files, and keeps the kernel's cache cold. */
public final class Outsider {

  private Outsider() {}

  /** Takes the directory, the ledger and a seed, and works until its input is closed. */
  public static void main(String[] arguments) throws Exception {
    Layout layout = new Layout(Path.of(arguments[0]));
    Ledger ledger = new Ledger(Path.of(arguments[1]));
    Random random = new Random(Long.parseLong(arguments[2]));
    Tally tally = new Tally();
    Crew crew = new Crew();
    crew.repeat("writer", new Writer(layout, ledger, tally, random, false)::round);
    crew.repeat("evictor", () -> evict(layout, random));
    System.in.readAllBytes();
    boolean sound = crew.stop();
    tally.print();
    System.exit(sound ? 0 : 1);
  }

  static Process start(Layout layout, Path ledger, long seed) throws IOException {
    return new ProcessBuilder(
            System.getProperty("java.home") + "/bin/java",
            "-XX:+UseSerialGC",
            "-Xmx64m",
            "-cp",
            System.getProperty("java.class.path"),
            Outsider.class.getName(),
            layout.root().toString(),
            ledger.toString(),
            String.valueOf(seed))
        .redirectOutput(ProcessBuilder.Redirect.INHERIT)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  /** Java has no fadvise, but dd does. It fails, harmlessly, on a file that is being replaced. */
  private static void evict(Layout layout, Random random) throws Exception {
    int file = random.nextInt(random.nextBoolean() ? Layout.LARGE_FILES : Layout.FILES);
    new ProcessBuilder("dd", "if=" + layout.path(file), "iflag=nocache", "count=0")
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start()
        .waitFor();
    Thread.sleep(200);
  }
}
