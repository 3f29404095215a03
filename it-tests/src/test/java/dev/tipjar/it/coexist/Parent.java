package dev.tipjar.it.coexist;

import java.io.IOException;
import java.nio.file.Path;

/** Runs {@link MixedReads}, and again in a child JVM that inherits the environment. */
public final class Parent {

  private Parent() {}

  /** Takes the directory. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    MixedReads.main(arguments);
    Process child =
        new ProcessBuilder(java, "-cp", classPath, MixedReads.class.getName(), arguments[0])
            .inheritIO()
            .start();
    System.exit(child.waitFor());
  }
}
