package dev.tipjar.cli.live;

import dev.tipjar.cli.common.CommandException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanException;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** The agent in another JVM, over that JVM's local JMX connector. */
final class RemoteAgent {
  private static final String AGENT = "dev.tipjar:type=Agent";

  private final MBeanServerConnection server;

  /** What is done over one connection. */
  interface Session {
    void run(RemoteAgent agent) throws IOException, JMException;
  }

  private RemoteAgent(MBeanServerConnection server) {
    this.server = server;
  }

  /** Connects, runs a session and disconnects. Every failure is a {@link CommandException}. */
  static void with(long pid, Session session) {
    Processes.requireAttachable(pid);
    // This spares most JVMs without the agent the start of a connector.
    if (!Processes.hasAnyAgent(pid)) {
      throw noAgent(pid);
    }
    try {
      JMXConnector connector = connect(new JMXServiceURL(Jvm.connectorAddress(pid)));
      try {
        MBeanServerConnection server = connector.getMBeanServerConnection();
        if (!server.isRegistered(new ObjectName(AGENT))) {
          throw noAgent(pid);
        }
        session.run(new RemoteAgent(server));
      } finally {
        close(connector);
      }
    } catch (IOException | JMException e) {
      String reason = String.valueOf(e.getMessage()).replaceAll("\\s+", " ");
      throw new CommandException(
          CommandException.UNREACHABLE, "no JMX connection to the JVM " + pid + ": " + reason, e);
    }
  }

  /** All of the agent's beans, by type and name. */
  List<Bean> beans() throws IOException, JMException {
    List<Bean> beans = new ArrayList<>();
    for (ObjectName name : server.queryNames(new ObjectName("dev.tipjar:*"), null)) {
      beans.add(read(name));
    }
    beans.sort(Comparator.comparing(Bean::type).thenComparing(Bean::name));
    return beans;
  }

  Map<String, String> options() throws IOException, JMException {
    return read(new ObjectName(AGENT)).options();
  }

  String statsJson() throws IOException, JMException {
    return (String) server.invoke(new ObjectName(AGENT), "stats", new Object[0], new String[0]);
  }

  /** Changes all of these or none. */
  void set(List<String> pairs) throws IOException, JMException {
    try {
      server.invoke(
          new ObjectName(AGENT),
          "set",
          new Object[] {pairs.toArray(new String[0])},
          new String[] {String[].class.getName()});
    } catch (MBeanException refused) {
      throw new CommandException(
          CommandException.BAD_INPUT, refused.getMessage() + ". Nothing was changed.", refused);
    }
  }

  private Bean read(ObjectName name) throws IOException, JMException {
    Map<String, Object> optionOf = new LinkedHashMap<>();
    for (MBeanAttributeInfo info : server.getMBeanInfo(name).getAttributes()) {
      optionOf.put(info.getName(), info.getDescriptor().getFieldValue("option"));
    }
    Map<String, Object> values = new LinkedHashMap<>();
    Map<String, String> options = new LinkedHashMap<>();
    for (Attribute attribute :
        server.getAttributes(name, optionOf.keySet().toArray(new String[0])).asList()) {
      Object value = attribute.getValue();
      if (optionOf.get(attribute.getName()) instanceof String key) {
        options.put(key, value instanceof Boolean on ? (on ? "on" : "off") : value.toString());
      } else {
        values.put(attribute.getName(), value);
      }
    }
    return new Bean(property(name, "type"), property(name, "name"), values, options);
  }

  private static String property(ObjectName name, String key) {
    String value = name.getKeyProperty(key);
    return value == null ? "" : value.startsWith("\"") ? ObjectName.unquote(value) : value;
  }

  @SuppressWarnings("BanJNDI") // An address that holds its own stub needs no look-up.
  private static JMXConnector connect(JMXServiceURL address) throws IOException {
    if (!address.getURLPath().startsWith("/stub/")) {
      throw new IOException(address + " is not a local connector");
    }
    return JMXConnectorFactory.connect(address);
  }

  private static void close(JMXConnector connector) {
    try {
      connector.close();
    } catch (IOException gone) {
      // The JVM has exited, after the session had what it came for.
    }
  }

  private static CommandException noAgent(long pid) {
    return new CommandException(
        CommandException.NO_AGENT,
        "the JVM " + pid + " does not run the agent; load it with: attach " + pid);
  }
}
