package dev.tipjar.agent.boot;

import java.io.IOException;
import java.net.URISyntaxException;

/** The entry point of {@code java -jar tipjar.jar}. */
public final class Main {
  private Main() {}

  /** Runs a command in the private loader, and exits with its code. */
  public static void main(String[] arguments)
      throws IOException, URISyntaxException, ReflectiveOperationException {
    ClassLoader loader;
    try {
      loader = AgentLoader.open();
    } catch (UnsupportedClassVersionError e) {
      System.err.println("tipjar: " + Premain.needsNewerJava());
      System.exit(1);
      return;
    }
    Thread.currentThread().setContextClassLoader(loader);
    Object exitCode =
        loader
            .loadClass("dev.tipjar.agent.Commands")
            .getMethod("run", String.class, String[].class)
            .invoke(null, Main.class.getPackage().getImplementationVersion(), arguments);
    System.exit((Integer) exitCode);
  }
}
