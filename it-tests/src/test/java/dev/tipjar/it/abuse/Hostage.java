package dev.tipjar.it.abuse;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.harness.Children;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;

/**
 * Stops the server of its mount, and carries on elsewhere. Every step would work without the agent,
 * since none needs that server. It must be a child of {@code on-slow}.
 */
public final class Hostage {

  /** Appears in the working directory if the program had not ended in time. */
  static final String OVERDUE = "overdue";

  private static final int PATIENCE_SECONDS = 60;

  /** Stops the server at the first line of input, and resumes it when the program has gone. */
  private static final String KEEPER =
      """
      read -r _ || exit
      kill -STOP $0
      while grep -h '^State' /proc/$0/task/*/status | grep -qv stopped; do sleep 0.01; done
      echo
      timeout $1 cat || touch $2
      kill -CONT $0
      """;

  private Hostage() {}

  /** Takes the mount, the same files on a healthy disk, and "writer", "exit" or "signal". */
  public static void main(String[] arguments) throws Exception {
    String mount = arguments[0];
    Process keeper = startKeeper();
    if (arguments[2].equals("writer")) {
      // The first close teaches the kernel that this server needs no flush.
      new FileOutputStream(new File(mount, "output")).close();
      FileOutputStream writer = new FileOutputStream(new File(mount, "output"));
      writer.write(1);
      stopServer(keeper);
      System.out.println(readHealthy(arguments[1]));
      writer.close();
      return;
    }
    carryOn(mount, arguments[1], keeper);
    if (arguments[2].equals("exit")) {
      System.exit(7);
    }
    new ProcessBuilder("sh", "-c", "kill $0", "" + ProcessHandle.current().pid()).start();
    Thread.sleep(2_000L * PATIENCE_SECONDS);
  }

  static long readHealthy(String directory) throws IOException {
    Work work = new Work();
    try (RandomAccessFile large = Work.openLarge(directory);
        Disclosure plan = Hints.open()) {
      plan.file(large);
      work.stride(large, 0, 600);
    }
    return work.checksum();
  }

  private static void carryOn(String mount, String healthy, Process keeper) throws Exception {
    Children.outwaitPause();
    Work.openLarge(mount).close();
    File unopened = new File(mount, Work.small(0));
    System.out.println(unopened.length());
    FileChannel channel = Work.openLarge(mount).getChannel();
    stopServer(keeper);

    Hints.open().file(unopened);
    Hints.open().range(channel, 1 << 20, 1 << 20);
    Work.awaitAgentIn("tipjar-worker", "open0");
    Work.awaitAgentIn("tipjar-worker", "pread0");
    Thread.currentThread().interrupt();
    try {
      channel.read(ByteBuffer.allocate(1), 1 << 20);
    } catch (ClosedByInterruptException e) {
      System.out.println("closed, and interrupted: " + Thread.interrupted());
    }
    // This takes the number of the descriptor whose prefetches still hang.
    System.out.println(readHealthy(healthy));
    // Before each child the agent closes its own descriptors. Waiting a second each would show.
    for (int child = 0; child <= PATIENCE_SECONDS; child++) {
      new ProcessBuilder("true").start().waitFor();
    }
  }

  private static Process startKeeper() throws IOException {
    ProcessHandle self = ProcessHandle.current();
    ProcessHandle server =
        self.parent()
            .orElseThrow()
            .children()
            .filter(sibling -> sibling.info().command().orElse("").contains("/slowfs/"))
            .findFirst()
            .orElseThrow();
    return new ProcessBuilder("sh", "-c", KEEPER, "" + server.pid(), "" + PATIENCE_SECONDS, OVERDUE)
        .start();
  }

  /** The server is idle now. Linux would let no process end whose request it had taken. */
  private static void stopServer(Process keeper) throws IOException {
    keeper.getOutputStream().write('\n');
    keeper.getOutputStream().flush();
    if (keeper.getInputStream().read() < 0) {
      throw new IOException("the server was not stopped");
    }
  }
}
