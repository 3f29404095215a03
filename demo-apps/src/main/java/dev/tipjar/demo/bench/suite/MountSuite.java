package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.apps.scan.FileChecksum;
import dev.tipjar.demo.apps.scan.ParallelTreeChecksum;
import dev.tipjar.demo.apps.scan.TreeChecksum;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Program;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;
import dev.tipjar.demo.data.Trees;
import java.util.ArrayList;
import java.util.List;

/** The same five jobs on each real FUSE client. It sets no targets, so its table suits the docs. */
final class MountSuite {
  static final String NAME = "mounts";

  /** A ledger of 128 MiB. */
  private static final int RECORDS_IN_ORDER = 33_555;

  /** A little over 256 KiB, so that the kernel's readahead does not reach the next record. */
  private static final String STRIDE = "73";

  private MountSuite() {}

  static Suite at(Scale scale) {
    Dataset whole = FlatFiles.ledger(Math.max(64, scale.of(RECORDS_IN_ORDER)));
    Dataset large = FlatFiles.ledger(Math.max(64, scale.of(2 * RECORDS_IN_ORDER)));
    Dataset tree = Trees.smallFiles(scale.of(300));
    Program walk = Program.of(TreeChecksum.class, ParallelTreeChecksum.class, "{}/tree");
    List<Workload> workloads = new ArrayList<>();
    for (String client : Device.CLIENTS) {
      Device near = Device.client(client + ",rtt_us=4000");
      Device far = Device.client(client + ",rtt_us=20000");
      // A read over HTTP costs a new connection, and so twice the round trips.
      int reads = scale.of(client.equals("sshfs") ? 500 : 250);
      workloads.add(Workload.of("read64k-" + client, near, whole, inOrder(64)));
      workloads.add(Workload.of("read4m-" + client, near, whole, inOrder(4096)));
      workloads.add(Workload.of("scattered-" + client, far, large, Programs.offsets(reads)));
      workloads.add(Workload.of("strided-" + client, far, large, Programs.strides(reads, STRIDE)));
      workloads.add(Workload.of("tree-" + client, near, tree, walk));
    }
    return new Suite(NAME, "real FUSE clients, with the bytes and requests on the wire", workloads);
  }

  private static Program inOrder(int readKibibytes) {
    return Program.withoutRewrite(Command.java(FileChecksum.class, "{}/ledger.bin", readKibibytes));
  }
}
