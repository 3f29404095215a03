package dev.tipjar.it.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.tipjar.it.harness.Children;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A second JVM, with no agent, that changes files and probes locks on request. It outlives the
 * scenarios, because the end of a child process is itself a reason for the agent to look again.
 */
public final class Outsider implements AutoCloseable {

  /** Where the changes below land. */
  public static final int CHANGED_OFFSET = 50_000;

  /** What {@link Request#FILL} writes. */
  public static final byte NEWS = 'X';

  /** What the outsider can be asked. */
  public enum Request {
    /** Adds one to the byte at {@link #CHANGED_OFFSET}. */
    OVERWRITE,
    /** Overwrites, then puts the modification time back, so that only ctime tells. */
    OVERWRITE_AND_BACKDATE,
    /** Adds ten bytes. */
    APPEND,
    /** Cuts the file at {@link #CHANGED_OFFSET}. */
    TRUNCATE,
    /** Renames a changed copy of the same size and time over the file. */
    REPLACE,
    /** Deletes the file and makes a changed one, which on ext4 gets the same inode. */
    RECREATE,
    /** Writes {@link #NEWS} over every byte, in place. */
    FILL,
    /** Removes a directory as {@code rm -r} does, and answers whether it is gone. */
    REMOVE_TREE,
    /** Changes nothing, and answers whether some other process holds a lock. */
    PROBE_LOCK
  }

  private @Nullable Process process;

  Outsider() {}

  /** So many bytes of {@link #NEWS}. */
  public static byte[] news(int sizeBytes) {
    byte[] bytes = new byte[sizeBytes];
    Arrays.fill(bytes, NEWS);
    return bytes;
  }

  /** Has a change made, and waits until it is. */
  public void perform(Request request, Path file) throws IOException {
    ask(request, file);
  }

  /** Whether the outsider finds the file locked. */
  public boolean findsLocked(Path file) throws IOException {
    return ask(Request.PROBE_LOCK, file);
  }

  /** Whether the outsider can remove a directory with all that is in it. */
  public boolean removes(Path directory) throws IOException {
    return ask(Request.REMOVE_TREE, directory);
  }

  /** Starts it before its first request, since the agent closes its descriptors for a new child. */
  public void start() throws IOException {
    if (process == null) {
      String java = System.getProperty("java.home") + "/bin/java";
      String classPath = System.getProperty("java.class.path");
      process =
          new ProcessBuilder(java, "-Xint", "-cp", classPath, Outsider.class.getName())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      Children.outwaitPause();
    }
  }

  private boolean ask(Request request, Path file) throws IOException {
    start();
    process.getOutputStream().write((request + " " + file + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    int answer = process.getInputStream().read();
    if (answer < 0) {
      throw new IOException("The outsider died at " + request + " " + file);
    }
    return answer == 1;
  }

  @Override
  public void close() throws IOException {
    if (process != null) {
      process.getOutputStream().close();
      process.onExit().join();
    }
  }

  /** The other process: one request on each line in, one byte for each out. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      String[] words = line.split(" ", 2);
      System.out.write(serve(Request.valueOf(words[0]), Path.of(words[1])) ? 1 : 0);
      System.out.flush();
    }
  }

  private static boolean serve(Request request, Path path)
      throws IOException, InterruptedException {
    if (request == Request.REMOVE_TREE) {
      return new ProcessBuilder("rm", "-r", path.toString()).start().waitFor() == 0;
    }
    FileTime modified = Files.getLastModifiedTime(path);
    if (request == Request.REPLACE || request == Request.RECREATE) {
      byte[] bytes = Files.readAllBytes(path);
      bytes[CHANGED_OFFSET]++;
      if (request == Request.REPLACE) {
        Files.move(Files.write(path.resolveSibling("new"), bytes), path, ATOMIC_MOVE);
      } else {
        Files.delete(path);
        Files.write(path, bytes);
      }
      Files.setLastModifiedTime(path, modified);
      return true;
    }
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      switch (request) {
        case PROBE_LOCK -> {
          return file.getChannel().tryLock() == null;
        }
        case TRUNCATE -> file.setLength(CHANGED_OFFSET);
        case FILL -> file.write(news((int) file.length()));
        case APPEND -> {
          file.seek(file.length());
          file.writeBytes("0123456789");
        }
        default -> {
          file.seek(CHANGED_OFFSET);
          int old = file.read();
          file.seek(CHANGED_OFFSET);
          file.write(old + 1);
        }
      }
    }
    if (request == Request.OVERWRITE_AND_BACKDATE) {
      Files.setLastModifiedTime(path, modified);
    }
    return true;
  }
}
