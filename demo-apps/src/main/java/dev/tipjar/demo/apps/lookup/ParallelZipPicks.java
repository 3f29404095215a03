package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.util.List;

/** {@link ZipPicks} rewritten to extract on many threads. */
public final class ParallelZipPicks {
  private ParallelZipPicks() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("ZIP NAME_LIST COUNT", args);
    List<String> names = arguments.lines(1, arguments.count(2));
    try (ParallelZip zip = new ParallelZip(arguments.path(0))) {
      long bytes = Parallel.sum(names, name -> (long) zip.extract(name).length);
      System.out.println(names.size() + " entries intact, " + bytes + " bytes");
    }
  }
}
