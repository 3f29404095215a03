package dev.tipjar.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.fuzz.Damage;
import dev.tipjar.fuzz.Fuzz;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameTest {
  private static final Digest ID = new Digest(1, 2, 3, 4);
  private static final Span SPAN = new Span(255, 7, 2);
  private static final Endpoint NODE = new Endpoint("::1", 65_535);
  private static final FileVersion FILE = new FileVersion("d", "é", 9, 10, 11, 12, 0);
  private static final List<byte[]> PAGES = List.of(new byte[] {1, 2}, new byte[] {3});
  private static final List<Message> ALL =
      List.of(
          new Message.AskView(),
          new Message.View(
              List.of(new Message.Member(NODE, 16, 5)), Collections.nCopies(Span.SEGMENTS, 0)),
          new Message.Lookup(ID),
          new Message.Listing(List.of(NODE), List.of()),
          new Message.AskInventory(ID, 6),
          new Message.Inventory(List.of(SPAN, SPAN), 8, true),
          new Message.Stage(FILE, SPAN, -1),
          new Message.Staged(4096, false),
          new Message.Staged(4096, true),
          new Message.Get(ID, SPAN),
          new Message.Content(PAGES),
          new Message.Put(ID, SPAN, Message.COPY, PAGES),
          new Message.Prove(FILE, ID),
          new Message.Done(),
          new Message.Refused(Message.Reason.FAILED, "why"));

  @Test
  void everyMessageSurvivesTheWire() throws IOException {
    assertThat(ALL.stream().map(Message::getClass).distinct())
        .hasSameSizeAs(Message.class.getPermittedSubclasses());
    for (Message message : ALL) {
      Frame sent = new Frame(42, message);
      assertThat(read(sent.encode())).usingRecursiveComparison().isEqualTo(sent);
    }
  }

  @Test
  void aFrameOfVersionOneIsStillUnderstood() throws IOException {
    String sample =
        "00000043 00000001 06 000164 0002c3a9 0000000000000009 000000000000000a 000000000000000b"
            + " 000000000000000c 0000000000000000 ff 0000000000000007 0002 ffffffff";
    byte[] bytes = HexFormat.of().parseHex(sample.replace(" ", ""));
    assertThat(read(bytes)).isEqualTo(new Frame(1, new Message.Stage(FILE, SPAN, -1)));
  }

  @Test
  void theLargestSpanFitsAFrame() throws IOException {
    List<byte[]> pages = Collections.nCopies(Span.MAX_PAGES, Pages.allocate(Pages.BYTES));
    byte[] bytes = new Frame(1, new Message.Put(ID, SPAN, 0, pages)).encode();
    assertThat(((Message.Put) read(bytes).message()).pages()).hasSize(Span.MAX_PAGES);
  }

  @ParameterizedTest
  @ValueSource(ints = {Integer.MIN_VALUE, -1, 0, 4, Frame.MAX_BYTES + 1, Integer.MAX_VALUE})
  void aLengthOutOfRangeIsRefusedBeforeAnythingIsAllocated(int length) {
    assertThatThrownBy(() -> read(ByteBuffer.allocate(4).putInt(length).array()))
        .isInstanceOf(ProtocolException.class)
        .hasMessageEndingWith("bytes, not " + length);
  }

  @Test
  void damagedBytesAreRefusedOrMeanExactlyWhatTheySay() {
    Fuzz.rounds(
        20_000,
        random -> {
          byte[] bytes = Damage.bytes(new Frame(7, Damage.oneOf(ALL, random)).encode(), random);
          if (bytes.length >= Integer.BYTES && random.nextInt(8) > 0) {
            ByteBuffer.wrap(bytes).putInt(bytes.length - Integer.BYTES);
          }
          try {
            byte[] again = read(bytes).encode();
            assertThat(Arrays.mismatch(again, Arrays.copyOf(bytes, again.length))).isEqualTo(-1);
            return true;
          } catch (ProtocolException | EOFException e) {
            return false;
          }
        });
  }

  private static Frame read(byte[] bytes) throws IOException {
    return Frame.read(new DataInputStream(new ByteArrayInputStream(bytes)));
  }
}
