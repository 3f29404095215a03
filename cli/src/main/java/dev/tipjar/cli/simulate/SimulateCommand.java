package dev.tipjar.cli.simulate;

import dev.tipjar.cli.common.CommandException;
import dev.tipjar.cli.common.TopCommand;
import dev.tipjar.cli.simulate.input.References;
import dev.tipjar.cli.simulate.input.Traces;
import dev.tipjar.cli.simulate.replay.Replay;
import dev.tipjar.cli.simulate.replay.Result;
import dev.tipjar.cli.simulate.replay.Setup;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Replays a trace under each combination of the given settings. */
@Command(
    name = "simulate",
    sortOptions = false,
    description = {
      "Replay a trace through prefetching and caching policies in virtual time.",
      "One unit of time is one reference. Lists of values, with commas, make a sweep."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SimulateCommand implements Callable<Integer> {
  @ParentCommand private TopCommand parent;
  @Spec private CommandSpec spec;
  @Mixin private Sweep sweep;

  @Parameters(
      paramLabel = "TRACE",
      description =
          "A file from trace=FILE, one block number a line, or CSV of file, offset and length;"
              + " plain or gzip. - is standard input.")
  private File trace;

  @Option(
      names = "--block-size",
      paramLabel = "BYTES",
      defaultValue = "4k",
      description = "The blocks that offsets and lengths are cut into. Default: ${DEFAULT-VALUE}.")
  private String blockSize;

  @Option(names = "--json", description = "Print an object, or an array of them for a sweep.")
  private boolean json;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Draw a sweep of one of --blocks, --fetch-time and --disks as SVG.")
  private @Nullable File chart;

  @Override
  public Integer call() {
    if (LeanJvm.suits(trace)) {
      List<String> arguments = spec.root().commandLine().getParseResult().originalArgs();
      return LeanJvm.run(parent.product().jar(), arguments);
    }
    simulate();
    return 0;
  }

  private void simulate() {
    List<Setup> setups = sweep.setups();
    Chart.Axis axis = chart == null ? null : sweep.axis();
    checkChartFile();
    List<Result> results = new ArrayList<>();
    try {
      References references = read(blockBytes());
      for (Setup setup : setups) {
        results.add(Replay.run(references, setup));
      }
      print(references, results);
    } catch (OutOfMemoryError e) {
      throw new CommandException(
          CommandException.FAILED, "the heap is too small for this trace and cache; raise -Xmx", e);
    }
    if (chart != null && axis != null) {
      write(chart, Chart.draw(results, axis));
    }
  }

  private References read(int blockBytes) {
    PrintWriter err = spec.commandLine().getErr();
    try (InputStream in = trace.getPath().equals("-") ? System.in : new FileInputStream(trace)) {
      return Traces.read(in, blockBytes, note -> err.println("tipjar: " + trace + ": " + note));
    } catch (FileNotFoundException e) {
      throw new CommandException(CommandException.BAD_INPUT, "cannot read " + e.getMessage(), e);
    } catch (IOException e) {
      throw new CommandException(CommandException.BAD_INPUT, trace + ": " + e.getMessage(), e);
    } finally {
      err.flush();
    }
  }

  private void print(References references, List<Result> results) {
    PrintWriter out = spec.commandLine().getOut();
    if (!json) {
      out.println(references.length() + " references to " + references.distinct() + " blocks");
    }
    out.print(json ? Output.json(results) : Output.table(results));
    out.flush();
  }

  private int blockBytes() {
    String digits = blockSize.replaceFirst("(?i)[km]$", "");
    int shift = digits.equals(blockSize) ? 0 : blockSize.matches("(?i).*k") ? 10 : 20;
    long bytes = digits.matches("\\d{1,10}") ? Long.parseLong(digits) << shift : 0;
    if (bytes < 1 || bytes > 1 << 30) {
      throw Sweep.refusal("--block-size must be from 1 to 1024m, such as 8k, not " + blockSize);
    }
    return (int) bytes;
  }

  /** Before the replay, which may be long. */
  private void checkChartFile() {
    File file = chart == null ? null : chart.getAbsoluteFile();
    if (file != null && (file.isDirectory() || !file.getParentFile().isDirectory())) {
      throw Sweep.refusal("--chart must name a file in a directory that exists, not " + chart);
    }
    if (file != null
        && file.toPath().normalize().equals(trace.toPath().toAbsolutePath().normalize())) {
      throw Sweep.refusal("--chart would overwrite the trace");
    }
  }

  private static void write(File file, String svg) {
    try (OutputStream out = new FileOutputStream(file)) {
      out.write(svg.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new CommandException(CommandException.FAILED, "cannot write " + e.getMessage(), e);
    }
  }
}
