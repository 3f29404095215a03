package dev.tipjar.demo.apps.tip;

import dev.tipjar.Discloses;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Parallel;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Counts the lines that match a pattern in a list of files. The paper's Agrep. */
public final class TextSearch {
  private TextSearch() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("plain|hints|threads PATTERN FILE_LIST", args);
    Pattern pattern = Pattern.compile(arguments.text(1));
    Path list = arguments.path(2);
    List<Path> files = Files.readAllLines(list).stream().map(list::resolveSibling).toList();
    long lines;
    if (arguments.is(0, "threads")) {
      lines = Parallel.sum(files, file -> search(List.of(file), pattern));
    } else {
      lines = arguments.is(0, "hints") ? Disclosing.search(files, pattern) : search(files, pattern);
    }
    System.out.println(lines + " lines match in " + files.size() + " files");
  }

  private static long search(List<Path> files, Pattern pattern) throws IOException {
    long matches = 0;
    for (Path file : files) {
      try (BufferedReader reader = Files.newBufferedReader(file)) {
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
          if (pattern.matcher(line).find()) {
            matches++;
          }
        }
      }
    }
    return matches;
  }

  private static final class Disclosing {
    @Discloses(files = "$0")
    static long search(List<Path> files, Pattern pattern) throws IOException {
      return TextSearch.search(files, pattern);
    }
  }
}
