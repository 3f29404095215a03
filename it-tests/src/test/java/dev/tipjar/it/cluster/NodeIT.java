package dev.tipjar.it.cluster;

import static dev.tipjar.it.harness.Waiting.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.tipjar.it.harness.Data;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Message.Reason;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ports and the protocol of nodes, with no agent. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class NodeIT {
  private static final int FILE_BYTES = 2 * Pages.BYTES;
  private static final byte[] OLD_BYTES = Data.bytes("old", FILE_BYTES);

  private Testbed bed;

  @BeforeAll
  void startNodes() throws Exception {
    bed = new Testbed();
    bed.data
        .file("uploaded", FILE_BYTES)
        .file("read", FILE_BYTES)
        .file("changed", FILE_BYTES)
        .file("copied", FILE_BYTES);
    bed.copies.with(directory -> Files.write(directory.resolve("copied"), OLD_BYTES));
    bed.addSeed();
    bed.add("--max-connections", "1");
    bed.awaitMembers(2);
    bed.data.awaitSettled();
  }

  @AfterAll
  void stopNodes() throws InterruptedException {
    if (bed != null) {
      bed.close();
    }
  }

  @Test
  void nodesUseOnlyTcpOnLoopbackAndListenOnlyOnTheirOwnPorts() throws IOException {
    for (Node node : bed.nodes) {
      List<Integer> listening = new ArrayList<>();
      for (List<String> socket : node.sockets()) {
        assertThat(socket.get(0)).startsWith("tcp");
        assertThat(socket.get(1)).contains("0100007F:");
        if (socket.get(3).equals("0A")) {
          listening.add(Integer.parseInt(socket.get(1).split(":", -1)[1], 16));
        } else {
          assertThat(socket.get(2)).contains("0100007F:");
        }
      }
      int port = node.endpoint.port();
      assertThat(listening).containsExactlyInAnyOrder(port, port + 1);
    }
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(bed.key)))
        .isEqualTo("rw-------");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void neitherPortAdmitsAClientWithoutTheKey(int portOffset) throws Exception {
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    byte[] der = Base64.getDecoder().decode(Files.readAllLines(bed.key).get(2));
    trusted.setCertificateEntry(
        "node",
        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der)));
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    TrustManager[] managers = trust.getTrustManagers();
    SSLContext keyless = SSLContext.getInstance("TLSv1.3");
    keyless.init(null, managers, null);
    try (SSLSocket socket =
        (SSLSocket)
            keyless.getSocketFactory().createSocket("127.0.0.1", bed.seed().port() + portOffset)) {
      socket.setSoTimeout(60_000);
      assertThatIOException()
          .isThrownBy(() -> socket.getInputStream().read())
          .withMessageMatching(".*(bad_certificate|certificate_required|Broken pipe|reset).*");
    }
  }

  @Test
  void badRequestsAreRefusedWithTheirReason() throws IOException {
    Span span = new Span(0, 0, 1);
    try (Client client = new Client(bed.seed(), bed.key)) {
      FileVersion outside = new FileVersion("data", "../key", 10, 1, 1, 1, 0);
      assertRefused(client.ask(new Message.Stage(outside, span, 0)), "with no ..");
      assertRefused(client.ask(new Message.Stage(outside, new Span(0, 1, 1), 0)), "beyond the end");
      Message unsealed = new Message.Put(Digest.NONE, span, 0, List.of(Pages.allocate(8)));
      assertRefused(client.ask(unsealed), "checksum");
      assertRefused(client.ask(new Message.Done()), "is no request");
      assertRefused(client.send(new byte[] {0x7F, 0, 0, 0}), "a frame has 5 to");
    }
  }

  @Test
  void aFullNodeDropsThePagesThatAreNeededFurthestOffAndThoseOfAnAgentThatHasGone()
      throws Exception {
    Message.View view = bed.awaitMembers(2);
    int seed = view.members().stream().map(Message.Member::endpoint).toList().indexOf(bed.seed());
    Message.Member member = view.members().get(seed);
    int segment = view.owners().indexOf(seed);
    Digest id = new Digest(1, 2, 3, 4);
    try (Client client = new Client(member.endpoint(), bed.key)) {
      Span soon = new Span(segment, 0, 1);
      Span late = new Span(segment, 1, 1);
      assertThat(client.ask(put(id, soon, 1_000))).isEqualTo(new Message.Done());
      client.ask(put(id, late, 3_000_000));
      for (long page = 2; page < member.capacityPages() + 512; page += Span.MAX_PAGES) {
        client.ask(put(id, new Span(segment, page, Span.MAX_PAGES), 600_000));
      }
      assertThat(client.ask(new Message.Get(id, soon))).isInstanceOf(Message.Content.class);
      assertThat(((Message.Refused) client.ask(new Message.Get(id, late))).reason())
          .isEqualTo(Reason.ABSENT);
      assertRefused(client.ask(put(id, late, 3_000_000)), "needed sooner");
    }
    try (Client next = new Client(member.endpoint(), bed.key)) {
      Message lowly = put(id, new Span(segment, 1, 1), 3_000_000);
      await("room", () -> next.ask(lowly) instanceof Message.Done);
    }
  }

  @Test
  void whatAnAgentUploadsIsGivenToItAloneUnderWhateverName() throws Exception {
    Span span = firstPage();
    Digest id = versionOf("data", "uploaded", 1).sharedId();
    try (Client uploader = new Client(bed.seed(), bed.key);
        Client other = new Client(bed.seed(), bed.key)) {
      assertThat(uploader.ask(put(id, span, 0))).isEqualTo(new Message.Done());

      assertThat(uploader.ask(new Message.Get(id, span))).isInstanceOf(Message.Content.class);
      assertRefused(other.ask(new Message.Get(id, span)), "not here");
      assertThat(((Message.Inventory) other.ask(new Message.AskInventory(id, 0))).spans())
          .isEmpty();
    }
  }

  @Test
  void whatANodeReadsIsSharedAndNoUploadReplacesIt() throws Exception {
    Span span = firstPage();
    FileVersion version = versionOf("data", "read", 1);
    Digest id = version.sharedId();
    try (Client first = new Client(bed.seed(), bed.key);
        Client second = new Client(bed.seed(), bed.key)) {
      assertThat(first.ask(new Message.Stage(version, span, 0)))
          .isEqualTo(new Message.Staged(Pages.BYTES, true));
      first.ask(put(id, span, 0));

      assertThat(second.ask(new Message.Stage(versionOf("data", "read", 3), span, 0)))
          .isEqualTo(new Message.Staged(0, true));
      assertThat(pageOf(second, id, span)).startsWith(Data.bytes("read", Pages.BYTES));
    }
  }

  @Test
  void agentsThatSendNoSaltAreServedButNeverWithEachOthersPages() throws Exception {
    Span span = firstPage();
    FileVersion version = versionOf("data", "read", 0);
    try (Client stale = new Client(bed.seed(), bed.key);
        Client fresh = new Client(bed.seed(), bed.key)) {
      stale.ask(put(version.id(), span, 0));

      assertThat(fresh.ask(new Message.Stage(version, span, 0)))
          .isEqualTo(new Message.Staged(Pages.BYTES, false));
      assertThat(pageOf(fresh, version.id(), span)).startsWith(Data.bytes("read", Pages.BYTES));
    }
  }

  @Test
  void pagesInMemoryDoNotAnswerForAFileThatHasChanged() throws Exception {
    Message request = new Message.Stage(versionOf("data", "changed", 0), firstPage(), 0);
    try (Client client = new Client(bed.seed(), bed.key)) {
      assertThat(client.ask(request)).isInstanceOf(Message.Staged.class);
      bed.data.file("changed", FILE_BYTES + 1);

      assertRefused(client.ask(request), "another size");
    }
  }

  @Test
  void aDigestOfOldPagesMakesAnOldCopyServeNoOtherAgent() throws Exception {
    FileVersion version = versionOf("copies", "copied", 0);
    Message request = new Message.Stage(version, firstPage(), 0);
    MessageDigest hash = Digest.start();
    hash.update(OLD_BYTES);
    try (Client stale = new Client(bed.seed(), bed.key);
        Client fresh = new Client(bed.seed(), bed.key)) {
      stale.ask(new Message.Prove(version, Digest.finish(hash)));
      await("the node's own digest", () -> stale.ask(request) instanceof Message.Staged);

      assertRefused(fresh.ask(request), "not both been hashed");
    }
  }

  @Test
  void aConnectionBeyondTheLimitIsToldSo() throws Exception {
    Node node = bed.nodes.get(1);
    try (Client first = new Client(node.endpoint, bed.key)) {
      assertThat(first.ask(new Message.AskView())).isInstanceOf(Message.View.class);
      try (Client second = new Client(node.endpoint, bed.key)) {
        assertRefused(second.ask(new Message.AskView()), "at most 1 connections");
      }
    }
  }

  private Span firstPage() throws Exception {
    return new Span(bed.segmentOf(bed.nodes.get(0)), 0, 1);
  }

  private FileVersion versionOf(String export, String name, long salt) throws IOException {
    return Client.versionOf(export, bed.data.directory().resolve(name), salt);
  }

  private static byte[] pageOf(Client client, Digest id, Span span) throws IOException {
    return ((Message.Content) client.ask(new Message.Get(id, span))).pages().get(0);
  }

  private static Message put(Digest id, Span span, int dueMillis) {
    return new Message.Put(id, span, dueMillis, Client.zeros(id, span));
  }

  private static void assertRefused(Message reply, String detail) {
    assertThat(reply)
        .isInstanceOfSatisfying(
            Message.Refused.class, refused -> assertThat(refused.detail()).contains(detail));
  }
}
