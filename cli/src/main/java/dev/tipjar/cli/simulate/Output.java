package dev.tipjar.cli.simulate;

import static java.util.stream.Collectors.joining;

import dev.tipjar.cli.common.Table;
import dev.tipjar.cli.simulate.replay.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Results as a table and as JSON, with the same names in both. */
final class Output {
  /** Within a version, keys are only ever added. */
  private static final int JSON_VERSION = 1;

  private Output() {}

  /** An object for one result, and an array of them for more. */
  static String json(List<Result> results) {
    if (results.size() == 1) {
      return object(results.get(0)) + "\n";
    }
    return results.stream().map(Output::object).collect(joining(",\n  ", "[\n  ", "\n]\n"));
  }

  static String table(List<Result> results) {
    List<String> names = new ArrayList<>(numbers(results.get(0)).keySet());
    names.remove("references");
    if (results.stream().allMatch(result -> result.guessLines() == 0)) {
      names.remove("guessLines");
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("policy", names));
    for (Result result : results) {
      Map<String, Long> numbers = numbers(result);
      List<String> cells = names.stream().map(name -> String.valueOf(numbers.get(name))).toList();
      rows.add(row(result.setup().policy().key(), cells));
    }
    return Table.align(rows);
  }

  private static List<String> row(String first, List<String> rest) {
    List<String> row = new ArrayList<>(List.of(first));
    row.addAll(rest);
    return row;
  }

  private static String object(Result result) {
    String start =
        "{\"version\": " + JSON_VERSION + ", \"policy\": \"" + result.setup().policy().key() + "\"";
    return numbers(result).entrySet().stream()
        .map(number -> ", \"" + number.getKey() + "\": " + number.getValue())
        .collect(joining("", start, "}"));
  }

  private static Map<String, Long> numbers(Result result) {
    Map<String, Long> numbers = new LinkedHashMap<>();
    numbers.put("blocks", (long) result.setup().blocks());
    numbers.put("fetchTime", (long) result.setup().fetchTime());
    numbers.put("disks", (long) result.setup().disks());
    numbers.put("references", result.references());
    numbers.put("elapsed", result.elapsed());
    numbers.put("stall", result.stall());
    numbers.put("fetches", result.fetches());
    numbers.put("wasted", result.wasted());
    numbers.put("hits", result.hits());
    numbers.put("lateHits", result.lateHits());
    numbers.put("misses", result.misses());
    numbers.put("guessLines", (long) result.guessLines());
    return numbers;
  }
}
