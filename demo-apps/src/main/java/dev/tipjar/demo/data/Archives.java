package dev.tipjar.demo.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Datasets of {@code archive.zip} and {@code names.txt}, its entries' names shuffled. */
public final class Archives {
  private Archives() {}

  /** Entries that do not compress, half of them under 24 KiB. */
  public static Dataset photos(int entries) {
    return new Dataset(
        "photos-" + entries,
        directory -> {
          Random random = new Random(7);
          Supplier<byte[]> photo = () -> Draws.noise(random, Draws.size(random, 24 * 1024, 0.7));
          write(directory, entries, ".jpg", Deflater.NO_COMPRESSION, photo);
        });
  }

  /** Deflated text, half of the entries under 6 KiB. */
  public static Dataset documents(int entries) {
    return new Dataset(
        "documents-" + entries,
        directory -> {
          Random random = new Random(8);
          Prose prose = new Prose(8);
          Supplier<byte[]> text = () -> prose.text(Draws.size(random, 6144, 1.0)).getBytes(UTF_8);
          write(directory, entries, ".txt", Deflater.BEST_SPEED, text);
        });
  }

  private static void write(
      Path directory, int entries, String extension, int level, Supplier<byte[]> content)
      throws IOException {
    Prose prose = new Prose(9);
    List<String> names = new ArrayList<>();
    try (ZipOutputStream zip =
        new ZipOutputStream(Draws.create(directory.resolve("archive.zip")))) {
      zip.setLevel(level);
      for (int i = 0; i < entries; i++) {
        ZipEntry entry = new ZipEntry(prose.word() + "/" + prose.word() + "-" + i + extension);
        entry.setTimeLocal(LocalDateTime.of(2026, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(content.get());
        names.add(entry.getName());
      }
    }
    Collections.shuffle(names, new Random(9));
    Files.write(directory.resolve("names.txt"), names);
  }
}
