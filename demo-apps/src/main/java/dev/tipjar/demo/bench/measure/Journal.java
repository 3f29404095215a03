package dev.tipjar.demo.bench.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import dev.tipjar.demo.bench.model.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Every sample ever taken, one JSON object a line, appended as soon as its run ends. */
public final class Journal {
  private static final int VERSION = 1;
  private static final Gson GSON = new Gson();

  private final Path file;
  private final Map<String, List<Sample>> earlier = new HashMap<>();

  /** A line. Samples with equal {@code setup} are interchangeable; the names are for people. */
  record Entry(
      int version,
      String time,
      String workload,
      String variant,
      @Nullable String setup,
      @Nullable Sample sample) {}

  /** Reads what earlier invocations saved, and warns of each line that cannot be used. */
  public Journal(Path file, Consumer<String> warnings) throws IOException {
    this.file = file;
    String text = Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isBlank() && !load(lines.get(i))) {
        warnings.accept(file + ":" + (i + 1) + ": not a version " + VERSION + " sample; skipped");
      }
    }
    if (!text.isEmpty() && !text.endsWith("\n")) {
      append("\n");
    }
  }

  /** Returns up to {@code limit} of the latest samples saved before this journal was opened. */
  List<Sample> earlier(String setup, int limit) {
    List<Sample> samples = earlier.getOrDefault(setup, List.of());
    return samples.subList(Math.max(0, samples.size() - limit), samples.size());
  }

  void save(String workload, String variant, String setup, Sample sample) throws IOException {
    Entry entry = new Entry(VERSION, Instant.now().toString(), workload, variant, setup, sample);
    append(GSON.toJson(entry) + "\n");
  }

  private void append(String text) throws IOException {
    Files.writeString(file, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  private boolean load(String line) {
    Entry entry;
    try {
      entry = GSON.fromJson(line, Entry.class);
    } catch (JsonParseException e) {
      return false;
    }
    if (entry == null || entry.version() != VERSION || entry.setup() == null) {
      return false;
    }
    Sample sample = entry.sample();
    if (sample == null || sample.output() == null || sample.figures() == null) {
      return false;
    }
    earlier.computeIfAbsent(entry.setup(), setup -> new ArrayList<>()).add(sample);
    return true;
  }
}
