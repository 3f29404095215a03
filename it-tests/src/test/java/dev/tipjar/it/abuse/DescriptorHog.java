package dev.tipjar.it.abuse;

import java.io.Closeable;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** Takes every descriptor that it can get. Prints how many those were, and then a checksum. */
public final class DescriptorHog {

  private DescriptorHog() {}

  /** Takes the directory of {@link Work}, and "files", "sockets" or "first". */
  public static void main(String[] arguments) throws Exception {
    String directory = arguments[0];
    Work work = new Work();
    boolean hasAgent = Work.hasAgent();
    try (RandomAccessFile large = Work.openLarge(directory)) {
      if (!arguments[1].equals("first")) {
        SocketChannel.open().close();
        work.scan(directory, 0, 100);
        // The agent runs as far ahead as it will.
        Thread.sleep(hasAgent ? 200 : 0);
      }
      List<Closeable> held = takeAll(arguments[1].equals("sockets"));
      work.stride(large, 0, 6);
      Thread.sleep(hasAgent ? 300 : 0);
      for (Closeable each : held) {
        each.close();
      }
      System.out.println(held.size());
      if (hasAgent) {
        Work.awaitAgentIn("tipjar-scheduler", "loop");
      }
      work.stride(large, 100, 130);
    }
    work.scan(directory, 100, 105);
    // A class of the JDK that once failed to initialise would fail here again.
    long size = Files.readAllBytes(new File(directory, Work.small(0)).toPath()).length;
    System.out.println(work.checksum() + size);
  }

  private static List<Closeable> takeAll(boolean sockets) {
    List<Closeable> held = new ArrayList<>();
    try {
      while (true) {
        held.add(sockets ? SocketChannel.open() : new FileInputStream("/dev/null"));
      }
    } catch (IOException noneLeft) {
      return held;
    }
  }
}
