package dev.tipjar.demo.bench.measure;

import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Sample;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Has vmtouch load a dataset before the program starts, as one process that is timed whole. */
final class Preload {
  /** For {@link #before}. */
  static final double NO_LIMIT = 0;

  /** Status 124 is how timeout says that the time ran out. */
  private static final String SCRIPT =
      "timeout \"$1\" vmtouch -qt \"$0\"; case $? in 0) shift; exec \"$@\";;"
          + (" 124) echo measured: " + Sample.STOPPED + "=1 >&2;; *) exit 1;; esac");

  private Preload() {}

  /** The program does not run at all if loading takes longer than {@code limitSeconds}. */
  static List<String> before(List<String> program, double limitSeconds) {
    Stream<String> loading = Stream.of("sh", "-c", SCRIPT, Command.DATA, "" + limitSeconds);
    return Stream.concat(loading, program.stream()).toList();
  }

  /** Tries one file, since vmtouch only warns about those that it cannot map. */
  static Optional<String> obstacle(Processes processes, Path file)
      throws IOException, InterruptedException {
    Processes.Finished trial =
        processes.attempt(List.of("sh", "-c", "vmtouch -t \"$0\"", file.toString()));
    return trial.status() == 0 && trial.err().isEmpty()
        ? Optional.empty()
        : Optional.of(trial.complaint());
  }
}
