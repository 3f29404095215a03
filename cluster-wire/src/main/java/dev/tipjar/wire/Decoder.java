package dev.tipjar.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Reads what {@link Encoder} writes, trusting none of it. Throws {@link IllegalArgumentException}
 * for a bad value and {@link java.nio.BufferUnderflowException} for a short message.
 */
final class Decoder {
  private static final int MAX_TEXT_BYTES = 8192;
  private static final int MAX_ITEMS = 8192;
  private static final Type[] TYPES = Type.values();
  private static final Message.Reason[] REASONS = Message.Reason.values();

  private final ByteBuffer in;

  Decoder(ByteBuffer in) {
    this.in = in;
  }

  Message read() {
    return switch (TYPES[small("a message's type", TYPES.length - 1)]) {
      case ASK_VIEW -> new Message.AskView();
      case VIEW -> view();
      case LOOKUP -> new Message.Lookup(Digest.read(in));
      case LISTING -> listing();
      case ASK_INVENTORY -> new Message.AskInventory(Digest.read(in), in.getLong());
      case INVENTORY -> new Message.Inventory(list(MAX_ITEMS, this::span), in.getLong(), flag());
      case STAGE -> new Message.Stage(file(), span(), in.getInt());
      case STAGED -> new Message.Staged(in.getInt(), false);
      case STAGED_SHARED -> new Message.Staged(in.getInt(), true);
      case GET -> new Message.Get(Digest.read(in), span());
      case CONTENT -> new Message.Content(pages());
      case PUT -> new Message.Put(Digest.read(in), span(), in.getInt(), pages());
      case PROVE -> new Message.Prove(file(), Digest.read(in));
      case DONE -> new Message.Done();
      case REFUSED -> new Message.Refused(REASONS[small("a reason", REASONS.length - 1)], text());
    };
  }

  private Message.View view() {
    List<Message.Member> members = list(MAX_ITEMS, this::member);
    List<Integer> owners = new ArrayList<>();
    for (int i = 0; i < Span.SEGMENTS; i++) {
      owners.add((int) in.getShort());
    }
    return new Message.View(members, owners);
  }

  private Message.Member member() {
    return new Message.Member(
        endpoint(), small("a weight", Message.Member.FULL_WEIGHT), in.getLong());
  }

  private Message.Listing listing() {
    List<Endpoint> onDisk = list(MAX_ITEMS, this::endpoint);
    List<Endpoint> inMemory = list(MAX_ITEMS, this::endpoint);
    flag(); // Some nodes offer a digest that another agent made. It proves nothing here.
    return new Message.Listing(onDisk, inMemory);
  }

  private Endpoint endpoint() {
    return new Endpoint(text(), Short.toUnsignedInt(in.getShort()));
  }

  private FileVersion file() {
    return new FileVersion(
        text(), text(), in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong());
  }

  private Span span() {
    return new Span(Byte.toUnsignedInt(in.get()), in.getLong(), in.getShort());
  }

  private List<byte[]> pages() {
    return list(Span.MAX_PAGES, () -> bytes("a page's length", Pages.BYTES + Pages.SEAL_BYTES));
  }

  private String text() {
    try {
      byte[] bytes = bytes("the length of a text", MAX_TEXT_BYTES);
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException("a text is not UTF-8", e);
    }
  }

  private byte[] bytes(String what, int most) {
    byte[] bytes = new byte[atMost(what, Short.toUnsignedInt(in.getShort()), most)];
    in.get(bytes);
    return bytes;
  }

  private <T> List<T> list(int most, Supplier<T> item) {
    int count = atMost("the length of a list", Short.toUnsignedInt(in.getShort()), most);
    List<T> items = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      items.add(item.get());
    }
    return items;
  }

  private boolean flag() {
    return small("a flag", 1) == 1;
  }

  private int small(String what, int most) {
    return atMost(what, Byte.toUnsignedInt(in.get()), most);
  }

  private static int atMost(String what, int value, int most) {
    if (value > most) {
      throw new IllegalArgumentException(what + " is at most " + most + ", not " + value);
    }
    return value;
  }
}
