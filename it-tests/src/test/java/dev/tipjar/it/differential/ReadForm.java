package dev.tipjar.it.differential;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Every way to read through a handle. Each gives its result and all that it did to its buffer. */
enum ReadForm {
  FILE_BYTE(Needs.FILE, (h, at, length, dice) -> h.file.read()),
  FILE_LONG(Needs.FILE, (h, at, length, dice) -> h.file.readLong()),
  FILE_LINE(Needs.FILE, (h, at, length, dice) -> String.valueOf(h.file.readLine()).hashCode()),
  FILE_ARRAY(Needs.FILE, (h, at, length, dice) -> intoArray(length, h.file::read)),
  FILE_RANGE(
      Needs.FILE, (h, at, length, dice) -> intoArray(length + 9, b -> h.file.read(b, 5, length))),
  FILE_FULLY(Needs.FILE, (h, at, length, dice) -> intoArray(length, b -> readFully(h.file, b))),
  FILE_SKIP(Needs.FILE, (h, at, length, dice) -> h.file.skipBytes(length) + " " + h.file.read()),
  STREAM_BYTE(Needs.STREAM, (h, at, length, dice) -> h.stream.read()),
  STREAM_ARRAY(Needs.STREAM, (h, at, length, dice) -> intoArray(length, h.stream::read)),
  STREAM_RANGE(
      Needs.STREAM,
      (h, at, length, dice) -> intoArray(length + 9, b -> h.stream.read(b, 5, length))),
  STREAM_SOME(Needs.STREAM, (h, at, length, dice) -> sum(h.stream.readNBytes(length))),
  STREAM_REST(Needs.STREAM, (h, at, length, dice) -> sum(h.stream.readAllBytes())),
  STREAM_SKIP(Needs.STREAM, (h, at, length, dice) -> h.stream.skip(length) + " " + h.stream.read()),
  STREAM_TRANSFER(Needs.STREAM, (h, at, length, dice) -> intoSink(h.stream::transferTo)),
  CHANNEL_BUFFER(
      Needs.CHANNEL, (h, at, length, dice) -> intoBuffer(length, dice, h.channel()::read)),
  CHANNEL_SCATTERING(Needs.CHANNEL, (h, at, length, dice) -> scatter(h.channel(), length, dice)),
  CHANNEL_AT(
      Needs.CHANNEL,
      (h, at, length, dice) -> intoBuffer(length, dice, b -> h.channel().read(b, at))),
  CHANNEL_TRANSFER(
      Needs.CHANNEL,
      (h, at, length, dice) ->
          intoSink(out -> h.channel().transferTo(at, length, Channels.newChannel(out)))),
  CHANNEL_MAPPING(Needs.CHANNEL, (h, at, length, dice) -> map(h.channel(), at, length)),
  ASYNCHRONOUS_AT(
      Needs.ASYNCHRONOUS,
      (h, at, length, dice) -> intoBuffer(length, dice, b -> h.asynchronous.read(b, at).get()));

  private enum Needs {
    FILE,
    STREAM,
    CHANNEL,
    ASYNCHRONOUS
  }

  private interface Read {
    Object perform(Handle handle, long offset, int length, Dice dice) throws Exception;
  }

  private interface Into<T> {
    long fill(T target) throws Exception;
  }

  private final Needs needs;
  private final Read read;

  ReadForm(Needs needs, Read read) {
    this.needs = needs;
    this.read = read;
  }

  static ReadForm suiting(Handle handle, Dice dice) {
    return dice.among(Stream.of(values()).filter(form -> form.suits(handle)).toList());
  }

  /** Whether it takes an offset, where the others read at the position. */
  boolean takesOffset() {
    return Set.of(CHANNEL_AT, CHANNEL_TRANSFER, CHANNEL_MAPPING, ASYNCHRONOUS_AT).contains(this);
  }

  /** Whether it is too dear to repeat many times. */
  boolean isHeavy() {
    return this == STREAM_REST
        || this == STREAM_TRANSFER
        || this == CHANNEL_MAPPING
        || this == FILE_LINE;
  }

  Object perform(Handle handle, long offset, int length, Dice dice) throws Exception {
    return read.perform(handle, offset, length, dice);
  }

  static String sum(byte[] bytes) {
    return sum(ByteBuffer.wrap(bytes));
  }

  static String sum(ByteBuffer bytes) {
    int count = bytes.remaining();
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return count + "#" + Long.toHexString(crc.getValue());
  }

  private boolean suits(Handle handle) {
    return switch (needs) {
      case FILE -> handle.file != null;
      case STREAM -> handle.stream != null;
      case CHANNEL -> handle.hasChannel();
      case ASYNCHRONOUS -> handle.asynchronous != null;
    };
  }

  private static long readFully(RandomAccessFile file, byte[] bytes) throws IOException {
    file.readFully(bytes);
    return bytes.length;
  }

  private static String intoArray(int length, Into<byte[]> read) throws Exception {
    byte[] bytes = new byte[length];
    return read.fill(bytes) + " into " + sum(bytes);
  }

  private static String intoBuffer(int length, Dice dice, Into<ByteBuffer> read) throws Exception {
    ByteBuffer buffer = someBuffer(length, dice);
    return read.fill(buffer) + " into " + describe(buffer);
  }

  private static String intoSink(Into<OutputStream> transfer) throws Exception {
    ByteArrayOutputStream sink = new ByteArrayOutputStream();
    return transfer.fill(sink) + " into " + sum(sink.toByteArray());
  }

  private static String scatter(FileChannel channel, int length, Dice dice) throws IOException {
    ByteBuffer[] buffers = new ByteBuffer[1 + dice.below(4)];
    Arrays.setAll(buffers, index -> someBuffer(dice.oneIn(5) ? 0 : dice.below(length + 1), dice));
    int first = dice.below(buffers.length);
    long count = channel.read(buffers, first, buffers.length - first);
    return count + " into " + Stream.of(buffers).map(ReadForm::describe).toList();
  }

  private static String map(FileChannel channel, long offset, int length) throws IOException {
    long size = channel.size();
    long start = Math.min(offset, size);
    return sum(channel.map(MapMode.READ_ONLY, start, Math.min(length, size - start)));
  }

  /** With bytes on both sides that must stay as they are, and at times a slice of a larger one. */
  private static ByteBuffer someBuffer(int room, Dice dice) {
    int capacity = room + 12;
    ByteBuffer whole =
        dice.oneIn(6) ? ByteBuffer.allocateDirect(capacity) : ByteBuffer.allocate(capacity);
    ByteBuffer buffer = dice.oneIn(3) ? whole.slice(3, capacity - 3) : whole;
    return buffer.position(4).limit(4 + room);
  }

  private static String describe(ByteBuffer buffer) {
    return buffer.position() + ".." + buffer.limit() + " of " + sum(buffer.clear());
  }
}
