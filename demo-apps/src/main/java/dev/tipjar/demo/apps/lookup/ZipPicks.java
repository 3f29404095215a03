package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Extracts some entries of a zip by name, and tests each against its CRC. */
public final class ZipPicks {
  private ZipPicks() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("ZIP NAME_LIST COUNT", args);
    List<String> names = arguments.lines(1, arguments.count(2));
    long bytes = 0;
    try (ZipFile zip = new ZipFile(arguments.text(0))) {
      for (String name : names) {
        bytes += extract(zip, name).length;
      }
    }
    System.out.println(names.size() + " entries intact, " + bytes + " bytes");
  }

  private static byte[] extract(ZipFile zip, String name) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw new IOException(zip.getName() + " has no entry " + name);
    }
    try (InputStream in = zip.getInputStream(entry)) {
      byte[] content = in.readAllBytes();
      CRC32 crc = new CRC32();
      crc.update(content);
      if (crc.getValue() != entry.getCrc()) {
        throw new IOException(name + " is damaged");
      }
      return content;
    }
  }
}
