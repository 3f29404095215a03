package dev.tipjar.it.differential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * A second process with no agent, which changes files and probes locks. It lives on, because the
 * end of a child is itself a reason for the agent to look again. Any thread may ask it.
 */
public final class Neighbour implements Closeable {
  private static final String PROBE = "PROBE";

  private final Process process;
  private final BufferedReader answers;

  Neighbour() throws IOException {
    String java = System.getProperty("java.home") + "/bin/java";
    String classPath = System.getProperty("java.class.path");
    process =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                classPath,
                Neighbour.class.getName())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    answers = process.inputReader(UTF_8);
  }

  String change(Change change, Path path, int offset, int length) throws IOException {
    return ask(change + " " + offset + " " + length + " " + path);
  }

  /** Says whether it can lock a range. */
  String probeLock(Path path, int offset, int length) throws IOException {
    return ask(PROBE + " " + offset + " " + length + " " + path);
  }

  private synchronized String ask(String request) throws IOException {
    process.getOutputStream().write((request + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new AssertionError("The other process died at " + request);
    }
    return answer;
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }

  /** One line out for each line in. */
  public static void main(String[] arguments) throws Exception {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      String[] words = line.split(" ", 4);
      System.out.println(
          serve(
              words[0], Path.of(words[3]), Integer.parseInt(words[1]), Integer.parseInt(words[2])));
    }
  }

  private static String serve(String verb, Path path, int offset, int length) throws Exception {
    if (!verb.equals(PROBE)) {
      Change.valueOf(verb).apply(path, offset, length);
      return "done";
    }
    try (FileChannel channel = FileChannel.open(path, WRITE)) {
      return channel.tryLock(offset, length, false) == null ? "locked" : "free";
    }
  }
}
