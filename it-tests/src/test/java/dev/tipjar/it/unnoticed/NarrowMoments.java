package dev.tipjar.it.unnoticed;

import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tipjar.Hints;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import javax.management.Attribute;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Holds one thread at a moment that is usually brief, while another does what matters. */
final class NarrowMoments {
  static final int FILE_BYTES = 100_000;

  static final int BLOCK_BYTES = 8192;

  /** The only line break lies just inside the second block. */
  static final int LINE_BYTES = BLOCK_BYTES + 2;

  private NarrowMoments() {}

  /** Takes a mode, the file, and the same file as another host sees it. Prints a byte. */
  public static void main(String[] arguments) throws Exception {
    Path file = Path.of(arguments[1]);
    boolean mapping = arguments[0].equals("mapping");
    System.out.println(mapping ? mapWhileTheEngineLoads(file) : pauseInALine(file, arguments[2]));
  }

  /** The engine loads after the hook on a mapping has run, and before the mapping exists. */
  private static int mapWhileTheEngineLoads(Path file) throws Exception {
    MappedByteBuffer mapping;
    try (FileChannel channel = FileChannel.open(file, READ, WRITE)) {
      FutureTask<MappedByteBuffer> map = new FutureTask<>(() -> channel.map(READ_WRITE, 0, 8192));
      Thread mapper = new Thread(map);
      Field positionLock = channel.getClass().getDeclaredField("positionLock");
      positionLock.setAccessible(true);
      synchronized (positionLock.get(channel)) {
        mapper.start();
        while (mapper.getState() != Thread.State.BLOCKED) {
          Thread.sleep(1);
        }
        Hints.open().close();
      }
      mapping = map.get();
    }
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r");
        var plan = Hints.open()) {
      plan.range(in, 0, FILE_BYTES);
      in.readFully(new byte[FILE_BYTES]);
      mapping.put(0, (byte) 42);
      in.seek(0);
      return in.read();
    }
  }

  /**
   * The agent is paused while a line waits for its second block, so it never sees that line end.
   */
  private static int pauseInALine(Path file, String onServer) throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName agent = new ObjectName("dev.tipjar:type=Agent");
    server.setAttribute(agent, new Attribute("Enabled", true));
    Process writer =
        new ProcessBuilder(
                "sh",
                "-c",
                "read go; head -c $1 /dev/zero 1<>\"$0\"; echo; read end",
                onServer,
                "" + FILE_BYTES)
            .start();
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      in.seek(BLOCK_BYTES - 24);
      in.readLong();
      FutureTask<?> pause =
          new FutureTask<>(
              () -> {
                while (in.getFilePointer() < BLOCK_BYTES) {
                  Thread.sleep(1);
                }
                server.setAttribute(agent, new Attribute("Enabled", false));
                return null;
              });
      new Thread(pause).start();
      in.readLine();
      pause.get();
      server.setAttribute(agent, new Attribute("Enabled", true));
      for (int i = 0; i < 8; i++) {
        in.read();
        Thread.sleep(i < 4 ? 50 : 0);
      }
      writer.getOutputStream().write('\n');
      writer.getOutputStream().flush();
      writer.getInputStream().read();
      Thread.sleep(2000);
      return in.read();
    } finally {
      writer.destroy();
    }
  }
}
