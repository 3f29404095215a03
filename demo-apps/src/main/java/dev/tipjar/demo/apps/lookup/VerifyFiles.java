package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** Checks files against a manifest of {@code CRC NAME} lines, in the manifest's order. */
public final class VerifyFiles {
  private final List<Path> files = new ArrayList<>();
  private final Map<Path, Long> expectedCrcs = new HashMap<>();

  public VerifyFiles(Path manifest) throws IOException {
    for (String line : Files.readAllLines(manifest)) {
      int space = line.indexOf(' ');
      if (space < 0) {
        throw new IOException(manifest + ": expected CRC NAME, got " + line);
      }
      Path file = manifest.resolveSibling(line.substring(space + 1));
      files.add(file);
      expectedCrcs.put(file, Long.valueOf(line.substring(0, space), 16));
    }
  }

  public static void main(String[] args) throws IOException {
    VerifyFiles manifest = new VerifyFiles(new Arguments("MANIFEST", args).path(0));
    System.out.println(manifest.verify(manifest.files()));
  }

  public List<Path> files() {
    return List.copyOf(files);
  }

  /** Reads each of the given files of the manifest, and says how many are intact. */
  public String verify(List<Path> chosen) throws IOException {
    int intact = 0;
    long bytes = 0;
    for (Path file : chosen) {
      byte[] content = Files.readAllBytes(file);
      bytes += content.length;
      if (isIntact(file, content)) {
        intact++;
      }
    }
    return intact + " of " + chosen.size() + " files intact, " + bytes + " bytes";
  }

  boolean isIntact(Path file, byte[] content) {
    CRC32 crc = new CRC32();
    crc.update(content);
    return Long.valueOf(crc.getValue()).equals(expectedCrcs.get(file));
  }
}
