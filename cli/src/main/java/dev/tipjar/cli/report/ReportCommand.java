package dev.tipjar.cli.report;

import static dev.tipjar.cli.common.CommandException.BAD_INPUT;

import dev.tipjar.cli.common.CommandException;
import dev.tipjar.cli.trace.TraceReader;
import java.io.BufferedInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Turns a trace into one HTML page. */
@Command(name = "report", description = "Turn a trace into one HTML page, with advice.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ReportCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "TRACE", description = "A file written by trace=FILE, plain or gzip.")
  private File trace;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Where to write the page. Default: TRACE.html.")
  private @Nullable File output;

  @Override
  public void run() {
    File page = output != null ? output : new File(trace + ".html");
    if (!trace.isFile()) {
      String what = trace.exists() ? "it is not a regular file" : "there is no such file";
      throw new CommandException(BAD_INPUT, "cannot read " + trace + ": " + what);
    }
    Summary run;
    List<Advice.Item> advice;
    String html;
    try (InputStream first = open();
        InputStream second = open()) {
      if (page.exists() && Files.isSameFile(page.toPath(), trace.toPath())) {
        throw new CommandException(BAD_INPUT, "the page would overwrite the trace " + trace);
      }
      run = new Summary(new TraceReader(first));
      advice = Advice.on(run);
      html = Page.of(run, advice, Plots.of(run, new TraceReader(second)));
    } catch (IOException e) {
      throw new CommandException(BAD_INPUT, "cannot read " + trace + ": " + e.getMessage(), e);
    }
    write(page, html);
    PrintWriter err = spec.commandLine().getErr();
    run.defect.ifPresent(
        why -> err.println("tipjar: only part of " + trace + " was read, as " + why));
    spec.commandLine().getOut().println("Wrote " + page);
  }

  private InputStream open() throws IOException {
    InputStream in = new BufferedInputStream(new FileInputStream(trace));
    in.mark(2);
    boolean zipped = (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
    in.reset();
    return zipped ? new GZIPInputStream(in) : in;
  }

  private static void write(File page, String html) {
    try (OutputStream out = new FileOutputStream(page)) {
      out.write(html.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new CommandException(
          CommandException.FAILED, "cannot write " + page + ": " + e.getMessage(), e);
    }
  }
}
