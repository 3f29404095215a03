package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** {@link VerifyFiles} rewritten to open and read on many threads. */
public final class ParallelVerifyFiles {
  private ParallelVerifyFiles() {}

  public static void main(String[] args) throws IOException {
    VerifyFiles manifest = new VerifyFiles(new Arguments("MANIFEST", args).path(0));
    List<Path> files = manifest.files();
    LongAdder bytes = new LongAdder();
    long intact =
        Parallel.sum(
            files,
            file -> {
              byte[] content = Files.readAllBytes(file);
              bytes.add(content.length);
              return manifest.isIntact(file, content) ? 1L : 0L;
            });
    System.out.println(intact + " of " + files.size() + " files intact, " + bytes + " bytes");
  }
}
