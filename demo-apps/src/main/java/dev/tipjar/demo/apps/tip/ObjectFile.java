package dev.tipjar.demo.apps.tip;

import dev.tipjar.demo.apps.Channels;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * An open object file. All the fields of the format are ints.
 *
 * <pre>
 * header     MAGIC, offset of the directory
 * directory  rank in the link order; offset and length of the code; the same of the tables
 * tables     three of them, each a count and that many pairs: definitions (symbol, place in the
 *            code), references (symbol, place to patch), debug records (offset, length)
 * </pre>
 */
public final class ObjectFile implements Closeable {
  public static final int MAGIC = 0x7F4F424A;
  public static final int HEADER_BYTES = 8;

  private static final int DIRECTORY_BYTES = 20;

  /** A range of an object file. */
  record Piece(FileChannel file, int offset, int length) {
    ByteBuffer read() throws IOException {
      return Channels.read(file, offset, length);
    }
  }

  /** A symbol, and a place in this file's code. */
  record Site(int symbol, int place) {}

  record Directory(int rank, Piece code, Piece tables) {}

  record Tables(List<Site> definitions, List<Site> references, List<Piece> debugRecords) {}

  private final Path path;
  private final FileChannel file;

  ObjectFile(Path path) throws IOException {
    this.path = path;
    this.file = FileChannel.open(path);
  }

  Piece header() {
    return new Piece(file, 0, HEADER_BYTES);
  }

  /** Reads the header and then the directory, which only the header can locate. */
  Directory readDirectory() throws IOException {
    ByteBuffer header = header().read();
    if (header.getInt() != MAGIC) {
      throw new IOException(path + " is not an object file");
    }
    ByteBuffer directory = new Piece(file, header.getInt(), DIRECTORY_BYTES).read();
    return new Directory(directory.getInt(), piece(directory), piece(directory));
  }

  Tables readTables(Directory directory) throws IOException {
    ByteBuffer tables = directory.tables().read();
    return new Tables(
        table(tables, ObjectFile::site),
        table(tables, ObjectFile::site),
        table(tables, this::piece));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private Piece piece(ByteBuffer fields) {
    return new Piece(file, fields.getInt(), fields.getInt());
  }

  private static Site site(ByteBuffer fields) {
    return new Site(fields.getInt(), fields.getInt());
  }

  private static <T> List<T> table(ByteBuffer fields, Function<ByteBuffer, T> entry) {
    List<T> entries = new ArrayList<>();
    for (int count = fields.getInt(); count > 0; count--) {
      entries.add(entry.apply(fields));
    }
    return entries;
  }
}
