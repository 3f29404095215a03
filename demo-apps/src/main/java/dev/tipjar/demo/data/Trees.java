package dev.tipjar.demo.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.CRC32;

/**
 * Trees of text files under {@code tree/}, in directories of uneven size and depth. Beside the tree
 * lie {@code files.txt}, the sorted names, and {@code manifest.txt}, shuffled names with CRCs.
 */
public final class Trees {
  private static final List<String> EXTENSIONS = List.of(".txt", ".md", ".java", ".xml", ".c");
  private static final int MEAN_FILES_IN_DIRECTORY = 25;

  private Trees() {}

  /** Sized like source code: half under 4 KiB, a seventh over 16 KiB, a few of 256 KiB. */
  public static Dataset smallFiles(int files) {
    return new Dataset("tree-" + files, directory -> write(directory, files, 4096));
  }

  /** For when only the number of files matters: half are under 128 bytes. */
  public static Dataset tinyFiles(int files) {
    return new Dataset("tiny-tree-" + files, directory -> write(directory, files, 128));
  }

  private static void write(Path root, int files, int medianBytes) throws IOException {
    Random random = new Random(6);
    Prose prose = new Prose(6);
    List<String> directories = new ArrayList<>(List.of("tree"));
    String directory = "tree";
    Files.createDirectory(root.resolve(directory));
    Map<String, Long> crcs = new TreeMap<>();
    while (crcs.size() < files) {
      if (random.nextInt(MEAN_FILES_IN_DIRECTORY) == 0) {
        directory = directories.get(random.nextInt(directories.size())) + "/" + prose.word();
        directories.add(directory);
        Files.createDirectories(root.resolve(directory));
      }
      String extension = EXTENSIONS.get(random.nextInt(EXTENSIONS.size()));
      String name = directory + "/" + prose.word() + "-" + prose.word() + extension;
      byte[] content = prose.text(Draws.size(random, medianBytes, 1.3)).getBytes(UTF_8);
      Files.write(root.resolve(name), content);
      CRC32 crc = new CRC32();
      crc.update(content);
      crcs.put(name, crc.getValue());
    }
    Files.write(root.resolve("files.txt"), crcs.keySet());
    List<String> manifest = new ArrayList<>();
    crcs.forEach((name, crc) -> manifest.add(Long.toHexString(crc) + " " + name));
    Collections.shuffle(manifest, random);
    Files.write(root.resolve("manifest.txt"), manifest);
  }
}
