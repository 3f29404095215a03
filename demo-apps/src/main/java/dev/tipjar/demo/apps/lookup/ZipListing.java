package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import java.io.IOException;
import java.util.Collections;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Opens a zip with Commons Compress, which visits the local header of every entry. */
public final class ZipListing {
  private ZipListing() {}

  public static void main(String[] args) throws IOException {
    int entries = 0;
    long bytes = 0;
    long offsets = 0;
    try (ZipFile zip = ZipFile.builder().setPath(new Arguments("ZIP", args).path(0)).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        entries++;
        bytes += entry.getSize();
        offsets += entry.getDataOffset();
      }
    }
    System.out.println(entries + " entries, " + bytes + " bytes, data offsets sum to " + offsets);
  }
}
