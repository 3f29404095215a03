package dev.tipjar.demo.bench.measure;

import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.DataStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A real file system, made cold by dropping the dataset's pages before each run. That needs no
 * privilege and touches no other file, but it leaves names, attributes and any server's cache warm.
 */
public final class RealStorage implements Storage {
  private static final Path IO_COUNTERS = Path.of("/proc/self/io");

  private final String name;
  private final DataStore store;
  private final Processes processes;

  public RealStorage(String name, DataStore store, Processes processes) {
    this.name = name;
    this.store = store;
    this.processes = processes;
  }

  @Override
  public boolean isEmulated() {
    return false;
  }

  @Override
  public String describe(Device device) {
    return name;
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
      case READAHEAD -> Optional.of("that would change a setting for all the device's users");
      case PRELOAD -> Preload.obstacle(processes, store.marker());
    };
  }

  @Override
  public List<String> commandLine(Workload workload, List<String> program) {
    String data = store.directoryOf(workload.data()).toString();
    return program.stream().map(word -> word.replace(Command.DATA, data)).toList();
  }

  @Override
  public Run runCold(Workload workload, List<String> commandLine)
      throws IOException, InterruptedException {
    String data = store.directoryOf(workload.data()).toString();
    String evict = "find \"$0\" -type f -print0 | xargs -0 -I% dd if=% iflag=nocache count=0";
    processes.run(List.of("sh", "-c", evict + " status=none", data));
    long before = bytesReadByChildren();
    Processes.Finished finished = processes.run(commandLine);
    long bytes = bytesReadByChildren() - before;
    // Some file systems keep no such count, which must not pass for reading nothing.
    OptionalLong counted = bytes > 0 ? OptionalLong.of(bytes) : OptionalLong.empty();
    return new Run(finished.out(), finished.err(), finished.seconds(), counted);
  }

  /** The kernel adds a child's count to its parent's when the child has ended. */
  private static long bytesReadByChildren() throws IOException {
    if (!Files.isReadable(IO_COUNTERS)) {
      return 0;
    }
    return Files.readAllLines(IO_COUNTERS).stream()
        .filter(line -> line.startsWith("read_bytes:"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }
}
