package dev.tipjar.it.coexist;

import dev.tipjar.Discloses;
import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;

/** Reads in many ways under a security manager that lets it read its own data and nothing else. */
final class Sandboxed {
  static final int LARGE_BYTES = 4 << 20;

  private Sandboxed() {}

  /** Takes the data's directory. Installs the security manager if there is none yet. */
  @SuppressWarnings("removal")
  public static void main(String[] arguments) throws Exception {
    if (System.getSecurityManager() == null) {
      System.setSecurityManager(new SecurityManager());
    }
    if (Runtime.version().feature() >= 21) {
      Runnable nothing = () -> {};
      Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, nothing);
    }
    File large = new File(arguments[0], "large");
    CRC32 sum = new CRC32();
    try (RandomAccessFile in = new RandomAccessFile(large, "r")) {
      Random random = new Random(1);
      for (int i = 0; i < 150; i++) {
        in.seek(random.nextInt(LARGE_BYTES - 1000));
        sum.update(in.readLine().length());
      }
    }
    File[] small = new File(arguments[0], "small").listFiles();
    Arrays.sort(small);
    for (File file : small) {
      sum.update(file.isFile() ? Files.readAllBytes(file.toPath()) : new byte[0]);
    }
    try (FileInputStream in = new FileInputStream(new File(arguments[0], "hinted"));
        Disclosure plan = Hints.open()) {
      plan.range(in.getChannel(), 0, LARGE_BYTES);
      sum.update(in.readAllBytes());
    }
    try (FileChannel channel = FileChannel.open(large.toPath())) {
      ByteBuffer locked = ByteBuffer.allocate(100);
      channel.lock(0, 100, true);
      channel.read(locked);
      sum.update(locked.flip());
    }
    sum.update(new Annotated(large).read());
    ManagementFactory.getPlatformMBeanServer();
    System.out.println(sum.getValue());
    try {
      new FileInputStream("/proc/self/comm").close();
    } catch (SecurityException expected) {
      System.out.println("still confined");
    }
  }

  private record Annotated(File file) {
    @Discloses(files = "file")
    byte[] read() throws IOException {
      return readAgain();
    }

    @Discloses
    private byte[] readAgain() throws IOException {
      return Files.readAllBytes(file.toPath());
    }
  }
}
