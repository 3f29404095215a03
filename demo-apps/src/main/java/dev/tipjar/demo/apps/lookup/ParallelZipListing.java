package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;

/** {@link ZipListing} rewritten to read the local headers on many threads. */
public final class ParallelZipListing {
  private ParallelZipListing() {}

  public static void main(String[] args) throws IOException {
    try (ParallelZip zip = new ParallelZip(new Arguments("ZIP", args).path(0))) {
      List<ZipArchiveEntry> entries = zip.entries();
      long bytes = entries.stream().mapToLong(ZipArchiveEntry::getSize).sum();
      long offsets = Parallel.sum(entries, zip::dataOffset);
      System.out.println(
          entries.size() + " entries, " + bytes + " bytes, data offsets sum to " + offsets);
    }
  }
}
