package dev.tipjar.demo.bench.measure;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.DataStore;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Where cold runs read their data. */
public interface Storage {
  /** Whether a workload gets the device that it names, so that its targets apply. */
  boolean isEmulated();

  /** Names what a workload meant for {@code device} really runs on. */
  String describe(Device device);

  /** The store whose datasets cold runs read. */
  DataStore store();

  /** Returns why an aid cannot be given to a workload meant for {@code device}, if it cannot. */
  Optional<String> obstacle(Variant.Aid aid, Device device)
      throws IOException, InterruptedException;

  /** Completes a command line whose arguments still hold {@link Command#DATA}. */
  List<String> commandLine(Workload workload, List<String> program);

  /** Runs a line from {@link #commandLine} with none of the data cached. */
  Run runCold(Workload workload, List<String> commandLine) throws IOException, InterruptedException;

  /** A process's output, with its time and, if known, the bytes and requests that it cost. */
  record Run(
      String out, String err, double seconds, OptionalLong bytesRead, OptionalLong requests) {
    Run(String out, String err, double seconds, OptionalLong bytesRead) {
      this(out, err, seconds, bytesRead, OptionalLong.empty());
    }
  }
}
