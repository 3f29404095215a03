package dev.tipjar.demo.bench.suite;

import dev.tipjar.Hints;
import dev.tipjar.demo.apps.tip.IndexJoin;
import dev.tipjar.demo.apps.tip.Linker;
import dev.tipjar.demo.apps.tip.Solver;
import dev.tipjar.demo.apps.tip.SpeechDecoder;
import dev.tipjar.demo.apps.tip.TextSearch;
import dev.tipjar.demo.apps.tip.VolumeSlices;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Program;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.Grids;
import dev.tipjar.demo.data.JoinTables;
import dev.tipjar.demo.data.ObjectFiles;
import dev.tipjar.demo.data.Speech;
import dev.tipjar.demo.data.Trees;
import java.util.List;
import java.util.stream.Stream;

/** One of the TIP paper's six kinds of program, at some size. */
record TipProgram(String name, Dataset data, Class<?> main, List<Object> arguments) {
  /** The paper's matrix and cache: 2,089 blocks of 8 KiB, and 1,536 buffers. */
  static final int MATRIX_BLOCKS = 2089;

  static final String[] PAPER_CACHE = {"cache=12m", "block=8k"};

  static TipProgram text(int files) {
    List<Object> arguments = List.of("kalo", "{}/files.txt");
    return new TipProgram("text", Trees.smallFiles(files), TextSearch.class, arguments);
  }

  /** Grows the side by the cube root of the scale, and lets the slices make up the rest. */
  static TipProgram slices(Scale scale, int side, int slices) {
    int width = VolumeSlices.BRICK_WIDTH;
    double growth = Math.cbrt(scale.factor());
    int scaledSide = width * (int) Math.max(1, Math.round(side * growth / width));
    List<Object> arguments = List.of("{}/volume.bin", new Scale(growth).of(slices));
    return new TipProgram("slices", Grids.volume(scaledSide), VolumeSlices.class, arguments);
  }

  static TipProgram solver(int passes) {
    List<Object> arguments = List.of("{}/matrix.bin", passes);
    return new TipProgram("solver", Grids.matrix(MATRIX_BLOCKS), Solver.class, arguments);
  }

  static TipProgram join(int orders, int customers) {
    return new TipProgram("join", JoinTables.of(orders, customers), IndexJoin.class, List.of("{}"));
  }

  static TipProgram linker(int objects) {
    List<Object> arguments = List.of("{}/objects.txt");
    return new TipProgram("linker", ObjectFiles.of(objects), Linker.class, arguments);
  }

  static TipProgram speech(int words, int frames) {
    return new TipProgram("speech", Speech.of(words, frames), SpeechDecoder.class, List.of("{}"));
  }

  /** Runs it with hints, which do nothing without the agent, and under inference alone. */
  Workload on(String workloadName, Device device, String... agentOptions) {
    Program program = Program.rewritten(command("hints"), command("threads"));
    return Workload.of(workloadName, device, data, program, agentOptions)
        .beside(Variant.tipjar(Variant.INFERENCE, command("plain"), agentOptions));
  }

  private Command command(String mode) {
    Object[] all = Stream.concat(Stream.of(mode), arguments.stream()).toArray();
    return Command.java(main, all).using(Hints.class);
  }
}
