package dev.tipjar.demo.bench.measure;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.DataStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A fresh mount by a real FUSE client for each run. Bytes and requests are those on the wire. */
public final class ClientStorage implements Storage {
  private static final Pattern TOTALS =
      Pattern.compile(
          "on-mount: wall_ms=(?<millis>\\d+) requests=(?<requests>\\d+) bytes=(?<bytes>\\d+) ");

  private final Path onMount;
  private final Optional<Device> chosen;
  private final DataStore store;
  private final Processes processes;

  /** Runs every workload on {@code chosen}, or without one on the client that it names. */
  public ClientStorage(
      Path onMount, Optional<Device> chosen, DataStore store, Processes processes) {
    this.onMount = onMount;
    this.chosen = chosen;
    this.store = store;
    this.processes = processes;
  }

  @Override
  public boolean isEmulated() {
    return false;
  }

  @Override
  public String describe(Device device) {
    return chosen.orElse(device).profile();
  }

  @Override
  public DataStore store() {
    return store;
  }

  @Override
  public Optional<String> obstacle(Variant.Aid aid, Device device)
      throws IOException, InterruptedException {
    return switch (aid) {
      case NONE -> Optional.empty();
      case READAHEAD -> Optional.of("a real client has options of its own for that; see --mount");
      case PRELOAD -> Preload.obstacle(processes, store.marker());
    };
  }

  @Override
  public List<String> commandLine(Workload workload, List<String> program) {
    return EmulatedStorage.onFreshMount(
        onMount, chosen.orElse(workload.device()), store, workload, program);
  }

  @Override
  public Run runCold(Workload workload, List<String> commandLine)
      throws IOException, InterruptedException {
    Processes.Finished finished = processes.run(commandLine);
    Matcher totals = TOTALS.matcher(finished.err());
    if (!totals.find()) {
      throw new IOException("on-mount reported no totals:\n" + finished.err());
    }
    return new Run(
        finished.out(),
        finished.err(),
        Long.parseLong(totals.group("millis")) / 1e3,
        OptionalLong.of(Long.parseLong(totals.group("bytes"))),
        OptionalLong.of(Long.parseLong(totals.group("requests"))));
  }
}
