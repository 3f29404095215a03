package dev.tipjar.cli.common;

import java.nio.file.Path;
import java.util.List;

/** What the commands know of the agent that they are packed with. */
public interface Product {
  /**
   * One row of the agent's table of options.
   *
   * @param key its name
   * @param form what its value looks like
   * @param defaultValue empty if it has none
   * @param live whether it can change while the program runs
   * @param help one sentence
   */
  record OptionRow(String key, String form, String defaultValue, boolean live, String help) {}

  /** The release. */
  String version();

  /** Where tipjar.jar is. */
  Path jar();

  /** The table of options. */
  List<OptionRow> options();

  /** Throws {@link IllegalArgumentException} with one line if the agent would refuse these. */
  void check(String options);
}
