package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Channels;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * A zip of deflated entries that many threads can read at once. The JDK's ZipFile reads under one
 * lock and Commons Compress visits local headers one by one, so only the directory is left to it.
 */
final class ParallelZip implements Closeable {
  private static final int LOCAL_HEADER_BYTES = 30;
  private static final int NAME_LENGTH_AT = 26;
  private static final int EXTRA_LENGTH_AT = 28;

  private final FileChannel file;
  private final ZipFile directory;

  ParallelZip(Path path) throws IOException {
    file = FileChannel.open(path);
    directory = ZipFile.builder().setSeekableByteChannel(file).setIgnoreLocalFileHeader(true).get();
  }

  List<ZipArchiveEntry> entries() {
    return Collections.list(directory.getEntries());
  }

  long dataOffset(ZipArchiveEntry entry) throws IOException {
    long offset = entry.getLocalHeaderOffset();
    ByteBuffer header =
        Channels.read(file, offset, LOCAL_HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    return offset
        + LOCAL_HEADER_BYTES
        + header.getChar(NAME_LENGTH_AT)
        + header.getChar(EXTRA_LENGTH_AT);
  }

  /** Returns an entry's content, tested against its CRC. */
  byte[] extract(String name) throws IOException {
    ZipArchiveEntry entry = directory.getEntry(name);
    if (entry == null) {
      throw new IOException("the zip has no entry " + name);
    }
    byte[] packed = Channels.read(file, dataOffset(entry), (int) entry.getCompressedSize()).array();
    Inflater inflater = new Inflater(true);
    try (InputStream in =
        new InflaterInputStream(new ByteArrayInputStream(packed), inflater, 8192)) {
      byte[] content = in.readAllBytes();
      CRC32 crc = new CRC32();
      crc.update(content);
      if (crc.getValue() != entry.getCrc()) {
        throw new IOException(name + " is damaged");
      }
      return content;
    } finally {
      inflater.end();
    }
  }

  @Override
  public void close() throws IOException {
    directory.close();
  }
}
