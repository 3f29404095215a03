package dev.tipjar.agent.base;

/** A shutdown hook that writes a file, and that a disk which hangs can hold up only briefly. */
public final class AtExit implements Runnable {
  /** A profile may spend two of these seconds waiting for another JVM's lock. */
  private static final long PATIENCE_MILLIS = 4000;

  private final String what;
  private final Runnable write;

  private AtExit(String what, Runnable write) {
    this.what = what;
    this.write = write;
  }

  /** Has a task run as the JVM exits. The name of its file is for the warning. */
  public static void write(String file, Runnable task) {
    Runtime.getRuntime().addShutdownHook(AgentThread.create("exit", new AtExit(file, task)));
  }

  @Override
  public void run() {
    Thread writer = AgentThread.create("exit-writer", write);
    try {
      writer.start();
    } catch (OutOfMemoryError noThread) {
      write.run();
      return;
    }
    try {
      writer.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (writer.isAlive()) {
      Log.warn("could not write " + what + ": its disk does not answer");
    }
  }
}
