package dev.tipjar.cluster;

import dev.tipjar.cluster.disk.Exports;
import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** The command line of a node. */
@Command(
    name = "java -jar tipjar-node.jar",
    sortOptions = false,
    usageHelpWidth = 100,
    subcommands = Keygen.class,
    description = "Lends this machine's disk and memory to tipjar agents.")
final class NodeCommand implements Callable<Integer> {
  private static final int PORTS = 10;
  private static final int USUAL_BUSY_PERCENT = 90;
  private static final Pattern SIZE = Pattern.compile("([0-9]{1,7})([kmg])");

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description =
          "This node's address, and the first of its ten ports. Default: 127.0.0.1:17700.")
  private String listen = "127.0.0.1:17700";

  @Option(
      names = "--join",
      paramLabel = "HOST:PORT",
      split = ",",
      description = "The --listen addresses of nodes to join; this node's own may be among them.")
  private List<String> join = new ArrayList<>();

  @Option(names = "--key", paramLabel = "FILE", description = "The file from keygen. Required.")
  private @Nullable Path key;

  @Option(
      names = "--export",
      paramLabel = "NAME=DIR",
      description = "Serve the regular files under DIR. With no export, lend only memory.")
  private List<String> exports = new ArrayList<>();

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      description = "Off-heap memory to lend, with k, m or g. Default: 256m.")
  private String memory = "256m";

  @Option(
      names = "--depth",
      paramLabel = "N",
      description = "The most reads in flight on this node's storage. Default: 8.")
  private int depth = 8;

  @Option(
      names = "--busy",
      paramLabel = "PERCENT",
      description =
          "Take no work while other processes use this share of the CPUs. Default: 90; never on"
              + " loopback, where those processes are the node's own clients.")
  private @Nullable Integer busyPercent;

  @Option(
      names = "--max-connections",
      paramLabel = "N",
      description = "The most agents connected at once. Default: 256.")
  private int maxConnections = 256;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Settings settings = settings();
    Node node = new Node(settings);
    Runtime.getRuntime().addShutdownHook(new Thread(node::close, "shutdown"));
    spec.commandLine().getOut().println("tipjar-node ready on " + settings.listen());
    spec.commandLine().getOut().flush();
    node.serve();
    return 0;
  }

  private Settings settings() throws IOException {
    Endpoint self = endpoint("--listen", listen);
    InetAddress address = self.resolve().getAddress();
    require(address != null, "--listen: no host is called " + self.host());
    require(
        !address.isAnyLocalAddress() && !address.isMulticastAddress(),
        "--listen needs one address of this machine, since agents and peers are told it");
    List<Endpoint> seeds = join.stream().map(seed -> endpoint("--join", seed)).toList();
    require(depth >= 1 && depth <= 256, "--depth must be from 1 to 256, not " + depth);
    require(maxConnections >= 1, "--max-connections must be at least 1, not " + maxConnections);
    require(
        busyPercent == null || (busyPercent >= 0 && busyPercent <= 100),
        "--busy must be from 0 to 100, not " + busyPercent);
    int usual = address.isLoopbackAddress() ? Integer.MAX_VALUE : USUAL_BUSY_PERCENT;
    double busyLoad = (busyPercent == null ? usual : busyPercent) / 100.0;
    long memoryBytes = memoryBytes();
    Exports served = new Exports(roots());
    if (key == null) {
      throw new ParameterException(spec.commandLine(), "--key is required; make one with keygen");
    }
    return new Settings(
        self,
        seeds,
        ClusterKey.read(key.toFile()),
        served,
        memoryBytes,
        depth,
        busyLoad,
        maxConnections);
  }

  private Map<String, Path> roots() throws IOException {
    Map<String, Path> roots = new LinkedHashMap<>();
    for (String export : exports) {
      String[] parts = export.split("=", 2);
      require(
          parts.length == 2 && !parts[0].isEmpty() && !parts[1].isEmpty(),
          "--export " + export + ": write NAME=DIR");
      require(Files.isDirectory(Path.of(parts[1])), "--export: there is no directory " + parts[1]);
      require(
          roots.put(parts[0], Path.of(parts[1]).toRealPath()) == null,
          "--export: " + parts[0] + " is given twice");
    }
    return roots;
  }

  private long memoryBytes() {
    Matcher size = SIZE.matcher(memory.toLowerCase(Locale.ROOT));
    require(size.matches(), "--memory " + memory + ": write a whole number with k, m or g");
    long bytes = Long.parseLong(size.group(1)) << (10 * ("kmg".indexOf(size.group(2)) + 1));
    require(bytes >= 4 << 20 && bytes <= 1L << 40, "--memory must be from 4m to 1024g");
    return bytes;
  }

  private Endpoint endpoint(String option, String text) {
    try {
      Endpoint endpoint = Endpoint.parse(text);
      require(endpoint.port() + PORTS <= 65_536, option + ": a node needs ten ports from " + text);
      return endpoint;
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), option + " " + text + ": " + e.getMessage());
    }
  }

  private void require(boolean holds, String problem) {
    if (!holds) {
      throw new ParameterException(spec.commandLine(), problem);
    }
  }
}
