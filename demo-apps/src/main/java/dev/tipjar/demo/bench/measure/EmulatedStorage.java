package dev.tipjar.demo.bench.measure;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.DataStore;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A fresh slowfs mount for each run. The mount times the process and counts its bytes. */
public final class EmulatedStorage implements Storage {
  private static final Pattern TOTALS =
      Pattern.compile("slowfs: wall_ms=(?<millis>\\d+) reads=(?<reads>\\d+) bytes=(?<bytes>\\d+) ");
  private static final int USUAL_READAHEAD_KB = 128;
  private static final int RAISED_READAHEAD_KB = 15 * 1024;
  private static final Dataset TRIAL = FlatFiles.diskImage(8);

  private final Path onSlow;
  private final DataStore store;
  private final Processes processes;

  public EmulatedStorage(Path onSlow, DataStore store, Processes processes) {
    this.onSlow = onSlow;
    this.store = store;
    this.processes = processes;
  }

  /** Mounts {@code directory} once, and returns the reason if that cannot be done here. */
  public Optional<String> obstacle(Path directory) throws IOException, InterruptedException {
    Processes.Finished trial =
        processes.attempt(List.of(onSlow.toString(), "nas", directory.toString(), "true"));
    return trial.status() == 0 ? Optional.empty() : Optional.of(trial.complaint());
  }

  @Override
  public Optional<String> obstacle(Variant.Aid aid, Device device)
      throws IOException, InterruptedException {
    if (aid == Variant.Aid.NONE) {
      return Optional.empty();
    }
    if (!device.keepsPages()) {
      return Optional.of("the mount keeps no pages");
    }
    return aid == Variant.Aid.PRELOAD
        ? Preload.obstacle(processes, store.marker())
        : readaheadObstacle();
  }

  /** Raises the readahead of the mount that a line from {@link #commandLine} makes. */
  static List<String> withRaisedReadahead(List<String> line) {
    return Stream.concat(
            Stream.of("env", "SLOW_READAHEAD_KB=" + RAISED_READAHEAD_KB), line.stream())
        .toList();
  }

  /** Reads a file through, and believes the setting only if the device saw larger requests. */
  private Optional<String> readaheadObstacle() throws IOException, InterruptedException {
    if (!store.has(TRIAL)) {
      store.generate(TRIAL);
    }
    String data = store.directoryOf(TRIAL).toString();
    Processes.Finished trial =
        processes.attempt(
            withRaisedReadahead(List.of(onSlow.toString(), "nas", data, "cksum", "{}/image.bin")));
    Matcher totals = TOTALS.matcher(trial.err());
    if (trial.status() != 0 || !totals.find()) {
      return Optional.of(trial.complaint());
    }
    long meanBytes = Long.parseLong(totals.group("bytes")) / Long.parseLong(totals.group("reads"));
    return meanBytes > USUAL_READAHEAD_KB * 1024
        ? Optional.empty()
        : Optional.of("the setting has no effect on this kernel's FUSE mounts");
  }

  @Override
  public boolean isEmulated() {
    return true;
  }

  @Override
  public String describe(Device device) {
    return device.profile();
  }

  @Override
  public DataStore store() {
    return store;
  }

  @Override
  public List<String> commandLine(Workload workload, List<String> program) {
    return onFreshMount(onSlow, workload.device(), store, workload, program);
  }

  /** Puts a program on a mount made by on-slow or on-mount, which take the same arguments. */
  static List<String> onFreshMount(
      Path script, Device device, DataStore store, Workload workload, List<String> program) {
    String data = store.directoryOf(workload.data()).toString();
    Stream<String> mount = Stream.of(script.toString(), device.profile(), data);
    if (workload.variants().stream().anyMatch(Variant::usesProfile)) {
      // A profile knows files by name, so the mount point must stay the same.
      mount = Stream.concat(Stream.of("env", "SLOW_MOUNT=" + data + ".mount"), mount);
    }
    return Stream.concat(mount, program.stream()).toList();
  }

  @Override
  public Run runCold(Workload workload, List<String> commandLine)
      throws IOException, InterruptedException {
    Processes.Finished finished = processes.run(commandLine);
    Matcher totals = TOTALS.matcher(finished.err());
    if (!totals.find()) {
      throw new IOException("slowfs reported no totals:\n" + finished.err());
    }
    double seconds = Long.parseLong(totals.group("millis")) / 1e3;
    OptionalLong bytes = OptionalLong.of(Long.parseLong(totals.group("bytes")));
    return new Run(finished.out(), finished.err(), seconds, bytes);
  }
}
