package dev.tipjar.cluster;

import dev.tipjar.cluster.disk.Exports;
import dev.tipjar.wire.ClusterKey;
import dev.tipjar.wire.Endpoint;
import java.util.List;

/**
 * A checked command line.
 *
 * @param busyLoad the share of the CPUs, used by others, from which the node takes no work
 */
record Settings(
    Endpoint listen,
    List<Endpoint> seeds,
    ClusterKey key,
    Exports exports,
    long memoryBytes,
    int depth,
    double busyLoad,
    int maxConnections) {}
