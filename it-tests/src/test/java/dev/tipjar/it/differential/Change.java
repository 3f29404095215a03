package dev.tipjar.it.differential;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** The ways to change a file by its name. A program and its {@link Neighbour} both make them. */
enum Change {
  OVERWRITE,
  OVERWRITE_BY_CHANNEL,
  OVERWRITE_ASYNCHRONOUSLY,
  /** And put the modification time back, so that only the ctime tells. */
  OVERWRITE_AND_BACKDATE,
  TRANSFER_INTO,
  ADD_TO_END,
  SET_LENGTH,
  REWRITE,
  RENAME_OVER,
  COPY_OVER,
  RECREATE;

  /** Whether a mapping made before it may be left with no storage behind it. */
  boolean mayShorten() {
    return compareTo(SET_LENGTH) >= 0;
  }

  /** The bytes follow from the other arguments. */
  void apply(Path path, int offset, int length) throws Exception {
    Dice dice = new Dice(31L * offset + length);
    byte[] bytes = dice.bytes(length);
    Path draft = path.resolveSibling("draft");
    switch (this) {
      case OVERWRITE, SET_LENGTH -> {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
          if (this == SET_LENGTH) {
            file.setLength(offset + length);
          } else {
            file.seek(offset);
            file.write(bytes);
          }
        }
      }
      case OVERWRITE_BY_CHANNEL -> {
        try (FileChannel channel = FileChannel.open(path, WRITE)) {
          channel.write(ByteBuffer.wrap(bytes), offset);
        }
      }
      case OVERWRITE_ASYNCHRONOUSLY -> {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(path, WRITE)) {
          channel.write(ByteBuffer.wrap(bytes), offset).get();
        }
      }
      case OVERWRITE_AND_BACKDATE -> {
        long modified = path.toFile().lastModified();
        OVERWRITE.apply(path, offset, length);
        path.toFile().setLastModified(modified);
      }
      case TRANSFER_INTO -> {
        try (FileChannel source = FileChannel.open(Files.write(draft, bytes));
            FileChannel target = FileChannel.open(path, WRITE)) {
          source.transferTo(0, length, target.position(offset));
        }
      }
      case ADD_TO_END -> {
        try (FileOutputStream out = new FileOutputStream(path.toFile(), true)) {
          out.write(bytes);
        }
      }
      case REWRITE -> Files.write(path, sameSizeAs(path, dice));
      case RENAME_OVER -> Files.move(Files.write(draft, sameSizeAs(path, dice)), path, ATOMIC_MOVE);
      case COPY_OVER ->
          Files.copy(Files.write(draft, sameSizeAs(path, dice)), path, REPLACE_EXISTING);
      case RECREATE -> {
        byte[] news = sameSizeAs(path, dice);
        Files.delete(path);
        Files.write(path, news, CREATE_NEW);
      }
    }
  }

  private static byte[] sameSizeAs(Path path, Dice dice) throws IOException {
    return dice.bytes((int) Files.size(path));
  }
}
