package dev.tipjar.cluster;

import dev.tipjar.cluster.disk.Replicas;
import dev.tipjar.cluster.disk.Stager;
import dev.tipjar.cluster.grid.Directory;
import dev.tipjar.cluster.grid.Epochs;
import dev.tipjar.cluster.grid.Grid;
import dev.tipjar.cluster.memory.GlobalMemory;
import dev.tipjar.cluster.server.Requests;
import dev.tipjar.cluster.server.Server;
import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/** One running node. */
final class Node {
  private static final Logger LOG = Logger.getLogger(Node.class.getName());
  private static final long LEAVE_MILLIS = 2_000;

  private final Server server;
  private final Grid grid;
  private final GlobalMemory memory;
  private final Epochs epochs;
  private final Requests requests;
  private final Future<?> ticking;
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();

  /** Binds its ports and joins the cluster. */
  Node(Settings settings) throws IOException {
    server = new Server(settings.listen(), settings.key(), settings.maxConnections());
    grid = new Grid(settings.listen(), settings.seeds(), settings.key(), settings.memoryBytes());
    Directory directory = new Directory(grid);
    memory = new GlobalMemory(grid, directory, settings.memoryBytes());
    epochs = new Epochs(grid, directory, settings.listen(), settings.busyLoad());
    Replicas replicas = new Replicas(settings.exports(), directory);
    Stager stager = new Stager(replicas, memory, settings.depth());
    requests = new Requests(epochs, memory, replicas, stager);
    beginEpoch();
    ticking =
        clock.scheduleWithFixedDelay(
            this::beginEpoch, Epochs.MILLIS, Epochs.MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Serves agents until it is closed. */
  void serve() throws InterruptedException {
    server.serve(requests);
  }

  /** Leaves the cluster, but does not wait long for peers that are leaving too. */
  void close() {
    server.close();
    ticking.cancel(false);
    Thread leaving = new Thread(grid::leave, "leave");
    leaving.start();
    try {
      leaving.join(LEAVE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void beginEpoch() {
    try {
      memory.followOwnership();
      epochs.begin(memory.capacityPages(), memory.cheapPages());
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "this epoch''s report was not sent: {0}", e.toString());
    }
  }
}
