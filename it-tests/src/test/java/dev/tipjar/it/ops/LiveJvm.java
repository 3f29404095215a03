package dev.tipjar.it.ops;

import static dev.tipjar.it.harness.Waiting.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.tools.attach.VirtualMachine;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.Attribute;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.jspecify.annotations.Nullable;

/** A running {@link Puppet}, and a JMX connection to it. */
final class LiveJvm implements AutoCloseable {
  /** Short JVMs start sooner with these. */
  static final String[] QUICK = {"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"};

  private final Path stderr = Project.newDirectory("live").resolve("stderr");
  private final Process process;
  private final BufferedReader answers;
  private @Nullable JMXConnector connector;

  LiveJvm(Jdk jdk, String... jvmOptions) throws IOException {
    List<String> command = new ArrayList<>(List.of(jdk.tool("java").toString()));
    command.addAll(List.of(QUICK));
    command.addAll(List.of(jvmOptions));
    command.addAll(List.of("-Xmx256m", "-Djava.rmi.server.hostname=127.0.0.1", "-cp"));
    command.addAll(
        List.of(
            Project.locationOf(Puppet.class) + ":" + Project.HINTS_JAR, Puppet.class.getName()));
    process = new ProcessBuilder(command).redirectError(stderr.toFile()).start();
    answers = process.inputReader(UTF_8);
    assertThat(answers.readLine()).as(stderr()).isEqualTo("ready");
  }

  static LiveJvm withAgent(Jdk jdk, String options) throws IOException {
    return new LiveJvm(jdk, Project.AGENT + "=" + options);
  }

  /** Runs {@code java -jar tipjar.jar}. */
  static Run command(Jdk jdk, Object... words) {
    Stream<Object> all = Stream.concat(Stream.of("-jar", Project.AGENT_JAR), Stream.of(words));
    return Fork.java(jdk, all.map(Object::toString).toArray(String[]::new)).jvm(QUICK).run();
  }

  long pid() {
    return process.pid();
  }

  String stderr() throws IOException {
    return Files.readString(stderr);
  }

  String tell(Object... words) throws IOException {
    String line =
        Stream.of(words).map(Object::toString).collect(Collectors.joining("\t", "", "\n"));
    process.getOutputStream().write(line.getBytes(UTF_8));
    process.getOutputStream().flush();
    String answer = answers.readLine();
    assertThat(answer).as(stderr()).isNotNull();
    return answer;
  }

  MBeanServerConnection jmx() throws Exception {
    if (connector == null) {
      VirtualMachine jvm = VirtualMachine.attach(Long.toString(pid()));
      connector = JMXConnectorFactory.connect(new JMXServiceURL(jvm.startLocalManagementAgent()));
      jvm.detach();
    }
    return connector.getMBeanServerConnection();
  }

  static ObjectName bean(String type) throws Exception {
    return new ObjectName("dev.tipjar:type=" + type);
  }

  Object get(String type, String attribute) throws Exception {
    return jmx().getAttribute(registered(type), attribute);
  }

  long counter(String attribute) throws Exception {
    return (Long) get("Cache", attribute);
  }

  void set(String type, String attribute, Object value) throws Exception {
    jmx().setAttribute(registered(type), new Attribute(attribute, value));
  }

  /** Lets the program end by itself, and returns its exit code. */
  int finish() throws Exception {
    disconnect();
    process.getOutputStream().close();
    await("the program exits", () -> !process.isAlive());
    return process.exitValue();
  }

  @Override
  public void close() throws IOException {
    try {
      disconnect();
    } finally {
      process.destroyForcibly().onExit().join();
    }
  }

  /** The beans of sources and devices come a moment after their counters. */
  private ObjectName registered(String type) throws Exception {
    ObjectName name = bean(type);
    await(name + " is registered", () -> jmx().isRegistered(name));
    return name;
  }

  private void disconnect() throws IOException {
    JMXConnector open = connector;
    connector = null;
    if (open != null && process.isAlive()) {
      open.close();
    }
  }
}
