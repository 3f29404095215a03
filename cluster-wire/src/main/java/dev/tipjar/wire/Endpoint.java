package dev.tipjar.wire;

import java.net.InetSocketAddress;

/** Where a node listens for agents. */
public record Endpoint(String host, int port) {
  /** Refuses what cannot be an address. */
  public Endpoint {
    if (host.isBlank() || port < 1 || port > 65_535) {
      throw new IllegalArgumentException("an address is HOST:PORT, with a port from 1 to 65535");
    }
  }

  /** Parses {@code HOST:PORT} or {@code [IPV6]:PORT}. Looks nothing up. */
  public static Endpoint parse(String text) {
    int colon = text.lastIndexOf(':');
    String host = text.substring(0, Math.max(0, colon)).trim();
    String port = text.substring(colon + 1).trim();
    boolean bracketed = host.startsWith("[") && host.endsWith("]");
    return new Endpoint(
        bracketed ? host.substring(1, host.length() - 1) : host,
        port.matches("[0-9]{1,5}") ? Integer.parseInt(port) : 0);
  }

  /** Looks up the host. */
  public InetSocketAddress resolve() {
    return new InetSocketAddress(host, port);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
