package dev.tipjar.cluster.grid;

import com.sun.management.OperatingSystemMXBean;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Message.Member;
import dev.tipjar.wire.Span;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.infinispan.distribution.LocalizedCacheTopology;
import org.infinispan.remoting.transport.Address;

/**
 * Weighs the nodes. PGMS has a coordinator collect each node's load and buffer values and send back
 * weights. Here the reports are replicated, so any node works out the same weights itself.
 */
public final class Epochs {
  /** The length of an epoch. */
  public static final long MILLIS = 1_000;

  private static final Logger LOG = Logger.getLogger(Epochs.class.getName());

  private final Grid grid;
  private final Directory directory;
  private final double busyLoad;
  private final OperatingSystemMXBean system =
      (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
  private volatile Report own;
  private double load;
  private int members;

  /** Creates the epochs of a node that is busy from the given load. */
  public Epochs(Grid grid, Directory directory, Endpoint self, double busyLoad) {
    this.grid = grid;
    this.directory = directory;
    this.busyLoad = busyLoad;
    own = new Report(self, 0, 0, 0);
  }

  /** Measures this node and tells the others. One thread calls it. */
  public void begin(long capacityPages, long cheapPages) {
    double others = system.getCpuLoad() - system.getProcessCpuLoad();
    load = (load + (others > 0 ? others : 0)) / 2;
    double idle = load >= busyLoad ? 0 : 1 - load / busyLoad;
    own = new Report(own.endpoint(), idle, cheapPages, capacityPages);
    directory.setReport(own);
    int now = grid.members().size();
    if (now != members) {
      members = now;
      LOG.log(Level.INFO, "nodes in the cluster: {0}", now);
    }
  }

  /** Whether this node takes no work in this epoch. */
  public boolean isBusy() {
    return own.idle() == 0;
  }

  /** The members that have reported, their weights, and the segments that they own. */
  public Message.View view() {
    Map<Address, Report> reports = reports();
    double best = reports.values().stream().mapToDouble(Report::offer).max().orElse(0);
    List<Member> weighed =
        reports.values().stream()
            .map(
                report ->
                    new Member(report.endpoint(), report.weight(best), report.capacityPages()))
            .toList();
    List<Address> order = List.copyOf(reports.keySet());
    LocalizedCacheTopology topology = grid.topology();
    List<Integer> owners = new ArrayList<>();
    for (int segment = 0; segment < Span.SEGMENTS; segment++) {
      Address owner = topology.getSegmentDistribution(segment).primary();
      owners.add(owner == null ? -1 : order.indexOf(owner));
    }
    return new Message.View(weighed, owners);
  }

  /** What the directory says of a version, leaving out nodes that have gone. */
  public Message.Listing listing(Digest id) {
    Map<Address, Report> reports = reports();
    return new Message.Listing(
        those(reports, node -> directory.isOnDisk(id, node)),
        those(reports, node -> directory.isInMemory(id, node)));
  }

  private static List<Endpoint> those(Map<Address, Report> reports, Predicate<Address> chosen) {
    return reports.entrySet().stream()
        .filter(entry -> chosen.test(entry.getKey()))
        .map(entry -> entry.getValue().endpoint())
        .toList();
  }

  private Map<Address, Report> reports() {
    Map<Address, Report> reports = new LinkedHashMap<>();
    for (Address member : grid.members()) {
      Report report = member.equals(grid.self()) ? own : directory.reportOf(member);
      if (report != null) {
        reports.put(member, report);
      }
    }
    return reports;
  }
}
