package dev.tipjar.wire;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * A message and the number that ties a reply to its request. On the wire: the length of the rest,
 * the number, a byte for the type, and the fields, all big-endian. Number 0 answers no request: it
 * carries the reason why a node is closing the connection.
 */
public record Frame(int number, Message message) {
  /** The version of the protocol, on which the TLS handshake agrees. */
  public static final String PROTOCOL = "tipjar/1";

  /** Room for a full span of sealed pages. */
  public static final int MAX_BYTES = Span.MAX_PAGES * (Pages.BYTES + 16);

  private static final int MIN_BYTES = Integer.BYTES + 1;

  /** Its bytes on the wire. */
  public byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(Encoder.sizeHint(message));
    try {
      DataOutputStream out = new DataOutputStream(bytes);
      out.writeInt(0);
      out.writeInt(number);
      new Encoder(out).write(message);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    byte[] frame = bytes.toByteArray();
    ByteBuffer.wrap(frame).putInt(frame.length - Integer.BYTES);
    return frame;
  }

  /**
   * Reads one frame. No input makes it allocate more than a few times {@link #MAX_BYTES}.
   *
   * @throws ProtocolException if the bytes are not a frame
   * @throws java.io.EOFException if they end first
   */
  public static Frame read(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < MIN_BYTES || length > MAX_BYTES) {
      throw new ProtocolException(
          "a frame has " + MIN_BYTES + " to " + MAX_BYTES + " bytes, not " + length);
    }
    ByteBuffer body = ByteBuffer.allocate(length);
    in.readFully(body.array());
    Frame frame;
    try {
      frame = new Frame(body.getInt(), new Decoder(body).read());
    } catch (BufferUnderflowException e) {
      throw new ProtocolException("a frame ends inside its message");
    } catch (IllegalArgumentException e) {
      throw new ProtocolException(e.getMessage());
    }
    if (body.hasRemaining()) {
      throw new ProtocolException("a frame goes on after its message");
    }
    return frame;
  }
}
