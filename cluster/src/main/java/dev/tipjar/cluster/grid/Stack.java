package dev.tipjar.cluster.grid;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import javax.sql.DataSource;
import org.infinispan.remoting.transport.jgroups.JGroupsChannelConfigurator;
import org.jgroups.JChannel;
import org.jgroups.conf.ProtocolConfiguration;
import org.jgroups.conf.XmlConfigurator;
import org.jgroups.protocols.TCPPING;
import org.jgroups.util.DefaultSocketFactory;
import org.jgroups.util.SocketFactory;

/**
 * The JGroups channel: TLS over TCP on one address, to the seeds and the members that they name.
 *
 * <p>Infinispan must be given this, not a transport with a ready channel. It drops the latter when
 * it copies its configuration, and then falls back to plain multicast. The jar leaves out its
 * default stacks, so that any such fallback fails instead.
 */
final class Stack implements JGroupsChannelConfigurator {
  /** Peers use the port after the one that agents do. */
  private static final int PEER_PORT_OFFSET = 1;

  private final XmlConfigurator protocols;
  private final List<InetSocketAddress> seeds;
  private final ClusterKey key;

  Stack(Endpoint self, List<Endpoint> seeds, ClusterKey key) throws IOException {
    this.key = key;
    this.seeds = seeds.stream().map(Stack::peerAddress).toList();
    for (InetSocketAddress seed : this.seeds) {
      if (seed.isUnresolved()) {
        throw new IOException("--join: no host is called " + seed.getHostString());
      }
    }
    InetSocketAddress own = peerAddress(self);
    boolean alone = this.seeds.stream().allMatch(own::equals);
    try (InputStream in = Stack.class.getResourceAsStream("/tipjar-jgroups.xml")) {
      String xml =
          new String(Objects.requireNonNull(in).readAllBytes(), UTF_8)
              .replace("@HOST@", own.getAddress().getHostAddress())
              .replace("@JOIN@", alone ? "100ms" : "3s")
              .replace("@PORT@", Integer.toString(own.getPort()));
      protocols = XmlConfigurator.getInstance(new ByteArrayInputStream(xml.getBytes(UTF_8)));
    }
  }

  static InetSocketAddress peerAddress(Endpoint node) {
    return new InetSocketAddress(node.host(), node.port() + PEER_PORT_OFFSET);
  }

  @Override
  public JChannel createChannel(String name) throws Exception {
    JChannel channel = new JChannel(protocols);
    channel.getProtocolStack().<TCPPING>findProtocol(TCPPING.class).setInitialHosts(seeds);
    DefaultSocketFactory sockets = new DefaultSocketFactory(key.context());
    sockets.setSocketConfigurator(s -> ((SSLSocket) s).setSSLParameters(ClusterKey.parameters()));
    sockets.setServerSocketConfigurator(
        s -> ((SSLServerSocket) s).setSSLParameters(ClusterKey.parameters()));
    channel.getProtocolStack().getTransport().setSocketFactory(sockets);
    return channel;
  }

  @Override
  public String getName() {
    return "tipjar";
  }

  @Override
  public String getProtocolStackString() {
    return protocols.getProtocolStackString();
  }

  @Override
  public List<ProtocolConfiguration> getProtocolStack() {
    return protocols.getProtocolStack();
  }

  @Override
  public void setSocketFactory(SocketFactory other) {
    throw new UnsupportedOperationException("peers talk only under the cluster's key");
  }

  @Override
  public void setDataSource(DataSource source) {
    throw new UnsupportedOperationException("peers are not discovered through a database");
  }
}
