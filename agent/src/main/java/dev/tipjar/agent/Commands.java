package dev.tipjar.agent;

import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.cli.Tipjar;
import dev.tipjar.cli.common.Product;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Joins the command line to this agent's jar and its table of options. */
public final class Commands implements Product {
  private final String version;
  private final Path jar;

  private Commands(String version, Path jar) {
    this.version = version;
    this.jar = jar;
  }

  /** Runs a command and returns its exit code. */
  public static int run(String version, String[] arguments) throws URISyntaxException {
    Path jar = Path.of(Commands.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    return Tipjar.commandLine(new Commands(version, jar)).execute(arguments);
  }

  @Override
  public String version() {
    return version;
  }

  @Override
  public Path jar() {
    return jar;
  }

  @Override
  public void check(String options) {
    Options.parse(options, Map.of(), Map.of());
  }

  @Override
  public List<OptionRow> options() {
    return Arrays.stream(Option.values())
        .map(o -> new OptionRow(o.key(), o.form(), o.defaultValue(), o.isLive(), o.help()))
        .toList();
  }
}
