package dev.tipjar.demo.bench.measure;

import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.probe.EmptyAgent;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import org.apache.commons.io.IOUtils;

/** Turns a variant into the command line of a JVM, for one JDK and one agent jar. */
public final class Launcher {
  private static final String DISKS = "{disks}";

  private final Path jdk;
  private final Path agentJar;
  private final List<String> extraOptions;
  private final Path workDirectory;

  /**
   * Creates a launcher that keeps its own files in {@code workDirectory}.
   *
   * @param extraOptions agent options that replace any of the same key in a workload
   */
  public Launcher(Path jdk, Path agentJar, List<String> extraOptions, Path workDirectory) {
    this.jdk = jdk;
    this.agentJar = agentJar;
    this.extraOptions = extraOptions;
    this.workDirectory = workDirectory;
  }

  /** Returns the version line of the JDK. */
  public String jdkVersion(Processes processes) throws IOException, InterruptedException {
    String version = processes.run(List.of(tool("java"), "--version")).out();
    return version.lines().findFirst().orElse(jdk.toString());
  }

  /** Returns the command line, with {@link Command#DATA} still in it. */
  public List<String> commandLine(Variant variant, Device device) throws IOException {
    Command command = variant.command();
    List<String> jvmOptions = new ArrayList<>(command.jvmOptions());
    if (variant.usesTipjar()) {
      String options =
          agentOptions(variant, device).replace(Variant.PROFILE, "" + profile(variant));
      jvmOptions.add("-javaagent:" + agentJar + (options.isEmpty() ? "" : "=" + options));
    } else if (variant.agent() == Variant.Agent.EMPTY) {
      jvmOptions.add("-javaagent:" + emptyAgentJar());
    }

    List<String> line = new ArrayList<>(List.of(tool(command.tool())));
    if (command.tool().equals("java")) {
      line.addAll(jvmOptions);
      line.addAll(List.of("-cp", classPath(command)));
    } else {
      jvmOptions.forEach(option -> line.add("-J" + option));
    }
    for (String argument : command.arguments()) {
      line.add(
          argument
              .replace(Command.OUTPUT_JAR, "" + outputJar())
              .replace(Command.OUTPUT_DIRECTORY, "" + outputDirectory()));
    }
    return line;
  }

  /** Returns all that decides a variant's result apart from its data and its storage. */
  String identity(Variant variant, Device device) throws IOException {
    Command command = variant.command();
    String agent =
        variant.usesTipjar()
            ? crcOf(agentJar) + "=" + agentOptions(variant, device)
            : variant.agent().name();
    return tool(command.tool()) + " " + agent + " " + command.jvmOptions() + command.arguments();
  }

  /** Each variant has its own, so that none learns from another's runs. */
  Path profile(Variant variant) {
    String tag = Integer.toHexString(variant.label().hashCode());
    return workDirectory.resolve("profile-" + ProcessHandle.current().pid() + "-" + tag);
  }

  Path outputJar() {
    return workDirectory.resolve("output-" + ProcessHandle.current().pid() + ".jar");
  }

  Path outputDirectory() {
    return workDirectory.resolve("output-" + ProcessHandle.current().pid());
  }

  private String agentOptions(Variant variant, Device device) {
    Map<String, String> byKey = new LinkedHashMap<>();
    for (String option : variant.agentOptions()) {
      byKey.put(key(option), option);
    }
    extraOptions.forEach(option -> byKey.put(key(option), option));
    return String.join(",", byKey.values()).replace(DISKS, String.valueOf(device.disks()));
  }

  private static String key(String option) {
    return option.split("=", 2)[0];
  }

  private String tool(String name) {
    return jdk.resolve("bin").resolve(name).toString();
  }

  private static String classPath(Command command) {
    return command.classPath().stream()
        .map(Launcher::locationOf)
        .distinct()
        .collect(Collectors.joining(File.pathSeparator));
  }

  private static String locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException("cannot locate " + type, e);
    }
  }

  private static String crcOf(Path file) throws IOException {
    CRC32 crc = new CRC32();
    crc.update(Files.readAllBytes(file));
    return Long.toHexString(crc.getValue());
  }

  private Path emptyAgentJar() throws IOException {
    Path jar = workDirectory.resolve("empty-agent.jar");
    if (!Files.exists(jar)) {
      Manifest manifest = new Manifest();
      manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
      manifest.getMainAttributes().putValue("Premain-Class", EmptyAgent.class.getName());
      String entry = EmptyAgent.class.getName().replace('.', '/') + ".class";
      try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
        out.putNextEntry(new ZipEntry(entry));
        out.write(IOUtils.resourceToByteArray("/" + entry));
      }
    }
    return jar;
  }
}
