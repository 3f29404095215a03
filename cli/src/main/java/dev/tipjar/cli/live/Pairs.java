package dev.tipjar.cli.live;

import dev.tipjar.cli.common.CommandException;
import dev.tipjar.cli.common.Product;
import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** Options as an operator types them after a command. */
final class Pairs {
  private Pairs() {}

  /**
   * One {@code key=value} for each option, whether spaces or commas stood between them. Files are
   * made absolute, since the JVM that gets them has another working directory.
   */
  static List<String> of(List<String> words, Product product) {
    List<String> pairs = new ArrayList<>();
    for (String word : words) {
      for (String pair : word.split(",(?=\\s*[\\w-]+\\s*=)|,$", -1)) {
        if (!pair.isBlank()) {
          pairs.add(absolute(pair, product));
        }
      }
    }
    return pairs;
  }

  /** The pairs as the agent's one argument, in which a comma would end a file's name. */
  static String joined(List<String> pairs, Product product) {
    for (String pair : pairs) {
      if (namesFile(pair, product) && pair.contains(",")) {
        throw new CommandException(
            CommandException.BAD_INPUT,
            "bad option " + pair + ": attach cannot pass on a path with a comma");
      }
    }
    return String.join(",", pairs);
  }

  private static String absolute(String pair, Product product) {
    String[] parts = pair.split("=", 2);
    return namesFile(pair, product)
        ? parts[0] + "=" + new File(parts[1].trim()).getAbsolutePath()
        : pair;
  }

  private static boolean namesFile(String pair, Product product) {
    String[] parts = pair.split("=", 2);
    return parts.length == 2
        && !parts[1].isBlank()
        && product.options().stream()
            .anyMatch(
                row -> row.form().equals("FILE") && row.key().equalsIgnoreCase(parts[0].trim()));
  }
}
