package dev.tipjar.it.nfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.it.nfs.Activity.Counter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A new directory for one run of a check, as the program, the server and another host see it. */
final class Scene {
  /** The name of the file of records. */
  static final String TABLE = "table";

  /** The time that a program works on each small file. */
  static final long WORK_MILLIS = 10;

  /** The agent answers only for a file whose ctime is two seconds old, which cannot be set. */
  private static final long SETTLING_MILLIS = 3000;

  private static final BufferedReader ANSWERS =
      new BufferedReader(new InputStreamReader(System.in, UTF_8));

  final Setting setting;
  final Mount mount;
  final Path here;
  final Path onServer;
  final Path onOtherHost;
  final Activity agent;

  Scene(Setting setting, Mount mount, String title) throws IOException {
    String name = setting.label() + "-" + mount.label() + "-" + title;
    this.setting = setting;
    this.mount = mount;
    here = mount.point().resolve(name);
    onServer = Mount.EXPORT.resolve(name);
    onOtherHost = mount.pointOnOtherHost().resolve(name);
    agent = new Activity(setting);
    order(Order.MAKE_DIRECTORY, onServer);
  }

  /** Fails the check unless the condition holds. */
  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError(otherwise);
    }
  }

  /** Has the {@link Runner} do something, and waits for its answer. */
  static synchronized String order(Order order, Path path, int... numbers) throws IOException {
    StringBuilder line = new StringBuilder(Runner.ORDER + order + " " + path);
    for (int number : numbers) {
      line.append(' ').append(number);
    }
    System.out.println(line);
    String answer = ANSWERS.readLine();
    if (answer == null || !answer.startsWith(Runner.DONE)) {
      throw new IOException(line + " failed: " + answer);
    }
    return answer.substring(Runner.DONE.length());
  }

  /** Makes all that the directory holds so far look as if nobody had changed it for an hour. */
  void settle() throws IOException, InterruptedException {
    order(Order.BACKDATE, onServer);
    Thread.sleep(SETTLING_MILLIS);
  }

  /** Fills the directory with small files that have settled. */
  void makeParts(int count) throws IOException, InterruptedException {
    order(Order.MAKE_PARTS, onServer, count);
    settle();
  }

  /** Reads the first so many of them by name, at a program's pace, and checks their bytes. */
  void readParts(int count) throws IOException, InterruptedException {
    for (int i = 0; i < count; i++) {
      Path part = here.resolve(Contents.partName(i));
      requireOld(part, Files.readAllBytes(part));
      Thread.sleep(WORK_MILLIS);
    }
  }

  /** Fails the check unless these are the bytes that a small file was made with. */
  static void requireOld(Path part, byte[] bytes) {
    byte[] expected = Contents.part(part, Contents.OLD, Contents.PART_BYTES);
    require(Arrays.equals(bytes, expected), "wrong bytes in " + part);
  }

  /** Fails the check if the agent has opened no file ahead, on a mount that keeps what it reads. */
  void requireLookAhead() {
    if (mount == Mount.NOAC || mount == Mount.SMB_NONE) {
      agent.requireRunning();
    } else {
      agent.requireSome(Counter.FILES_OPENED_AHEAD);
    }
  }

  /** Makes a file of records, lets it settle, and opens it. */
  RandomAccessFile openNewTable(int records) throws IOException, InterruptedException {
    order(Order.MAKE_TABLE, onServer.resolve(TABLE), 0, records);
    settle();
    return openTable();
  }

  RandomAccessFile openTable() throws IOException {
    return new RandomAccessFile(here.resolve(TABLE).toFile(), "r");
  }
}
