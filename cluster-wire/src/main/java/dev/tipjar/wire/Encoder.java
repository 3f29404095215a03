package dev.tipjar.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** Writes a message's fields in order. Lists, pages and text start with a 16-bit length. */
final class Encoder {
  private final DataOutputStream out;

  Encoder(DataOutputStream out) {
    this.out = out;
  }

  static int sizeHint(Message message) {
    int pages = message instanceof Message.Put put ? put.pages().size() : 0;
    pages += message instanceof Message.Content content ? content.pages().size() : 0;
    return 256 + pages * (Pages.BYTES + Pages.SEAL_BYTES + Short.BYTES);
  }

  @SuppressWarnings("EnumOrdinal") // The enums say that their order is fixed.
  void write(Message message) throws IOException {
    if (message instanceof Message.AskView) {
      type(Type.ASK_VIEW);
    } else if (message instanceof Message.View view) {
      type(Type.VIEW).view(view);
    } else if (message instanceof Message.Lookup lookup) {
      type(Type.LOOKUP).digest(lookup.id());
    } else if (message instanceof Message.Listing listing) {
      type(Type.LISTING).endpoints(listing.onDisk()).endpoints(listing.inMemory());
      out.writeBoolean(false); // The unused flag that Decoder explains.
    } else if (message instanceof Message.AskInventory ask) {
      type(Type.ASK_INVENTORY).digest(ask.id()).out.writeLong(ask.after());
    } else if (message instanceof Message.Inventory inventory) {
      type(Type.INVENTORY).inventory(inventory);
    } else if (message instanceof Message.Stage stage) {
      type(Type.STAGE).file(stage.file()).span(stage.span()).out.writeInt(stage.dueMillis());
    } else if (message instanceof Message.Staged staged) {
      type(staged.shared() ? Type.STAGED_SHARED : Type.STAGED).out.writeInt(staged.diskBytes());
    } else if (message instanceof Message.Get get) {
      type(Type.GET).digest(get.id()).span(get.span());
    } else if (message instanceof Message.Content content) {
      type(Type.CONTENT).pages(content.pages());
    } else if (message instanceof Message.Put put) {
      type(Type.PUT).digest(put.id()).span(put.span()).out.writeInt(put.dueMillis());
      pages(put.pages());
    } else if (message instanceof Message.Prove prove) {
      type(Type.PROVE).file(prove.file()).digest(prove.content());
    } else if (message instanceof Message.Refused refused) {
      type(Type.REFUSED).out.writeByte(refused.reason().ordinal());
      text(refused.detail());
    } else {
      type(Type.DONE);
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private Encoder type(Type type) throws IOException {
    out.writeByte(type.ordinal());
    return this;
  }

  private void view(Message.View view) throws IOException {
    length(view.members().size());
    for (Message.Member member : view.members()) {
      endpoint(member.endpoint());
      out.writeByte(member.weight());
      out.writeLong(member.capacityPages());
    }
    for (int owner : view.owners()) {
      out.writeShort(owner);
    }
  }

  private void inventory(Message.Inventory inventory) throws IOException {
    length(inventory.spans().size());
    for (Span span : inventory.spans()) {
      span(span);
    }
    out.writeLong(inventory.mark());
    out.writeBoolean(inventory.more());
  }

  private Encoder endpoints(List<Endpoint> endpoints) throws IOException {
    length(endpoints.size());
    for (Endpoint endpoint : endpoints) {
      endpoint(endpoint);
    }
    return this;
  }

  private void endpoint(Endpoint endpoint) throws IOException {
    text(endpoint.host());
    out.writeShort(endpoint.port());
  }

  private Encoder file(FileVersion file) throws IOException {
    text(file.export());
    text(file.path());
    out.writeLong(file.size());
    out.writeLong(file.inode());
    out.writeLong(file.mtimeNanos());
    out.writeLong(file.ctimeNanos());
    out.writeLong(file.salt());
    return this;
  }

  private Encoder digest(Digest digest) throws IOException {
    out.write(digest.writeTo(ByteBuffer.allocate(Digest.BYTES)).array());
    return this;
  }

  private Encoder span(Span span) throws IOException {
    out.writeByte(span.segment());
    out.writeLong(span.firstPage());
    out.writeShort(span.pages());
    return this;
  }

  private void pages(List<byte[]> pages) throws IOException {
    length(pages.size());
    for (byte[] page : pages) {
      length(page.length);
      out.write(page);
    }
  }

  private void text(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    length(bytes.length);
    out.write(bytes);
  }

  private void length(int length) throws IOException {
    if (length > 0xFFFF) {
      throw new IllegalArgumentException("too long for a message: " + length);
    }
    out.writeShort(length);
  }
}
