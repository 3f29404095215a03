package dev.tipjar.demo.data;

import dev.tipjar.demo.apps.tip.ObjectFile;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Files in the format of {@link ObjectFile}, named in {@code objects.txt}. */
public final class ObjectFiles {
  private static final int SYMBOLS_EACH = 200;
  private static final int REFERENCES_EACH = 600;

  private ObjectFiles() {}

  /** Of about 120 KiB each, most of it debug information that the linker skips. */
  public static Dataset of(int count) {
    return new Dataset("objects-" + count, directory -> write(directory, count));
  }

  private static void write(Path directory, int count) throws IOException {
    Random random = new Random(15);
    Prose prose = new Prose(15);
    Set<String> names = new LinkedHashSet<>();
    while (names.size() < count) {
      names.add(prose.word() + "_" + prose.word() + ".o");
    }
    int number = 0;
    for (String name : names) {
      Files.write(directory.resolve(name), object(random, number++, count));
    }
    Files.write(directory.resolve("objects.txt"), names);
  }

  private static byte[] object(Random random, int number, int count) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.write(new byte[ObjectFile.HEADER_BYTES]);
    int codeBytes = Integer.BYTES + Draws.size(random, 14_000, 0.8);
    out.write(Draws.noise(random, codeBytes));

    List<Integer> debugRecords = new ArrayList<>();
    for (int records = 1 + random.nextInt(6); records > 0; records--) {
      out.write(Draws.noise(random, Draws.size(random, 18_000, 0.8)));
      int length = Draws.size(random, 1200, 0.8);
      debugRecords.addAll(List.of(out.size(), length));
      out.write(Draws.noise(random, length));
    }

    int tablesAt = out.size();
    out.writeInt(SYMBOLS_EACH);
    for (int i = 0; i < SYMBOLS_EACH; i++) {
      writeInts(out, List.of(number * SYMBOLS_EACH + i, random.nextInt(codeBytes)));
    }
    out.writeInt(REFERENCES_EACH);
    for (int i = 0; i < REFERENCES_EACH; i++) {
      int place = random.nextInt(codeBytes - Integer.BYTES);
      writeInts(out, List.of(random.nextInt(count * SYMBOLS_EACH), place));
    }
    out.writeInt(debugRecords.size() / 2);
    writeInts(out, debugRecords);

    int directoryAt = out.size();
    int rank = random.nextInt(count);
    writeInts(
        out, List.of(rank, ObjectFile.HEADER_BYTES, codeBytes, tablesAt, directoryAt - tablesAt));
    byte[] object = bytes.toByteArray();
    ByteBuffer.wrap(object).putInt(ObjectFile.MAGIC).putInt(directoryAt);
    return object;
  }

  private static void writeInts(DataOutputStream out, List<Integer> values) throws IOException {
    for (int value : values) {
      out.writeInt(value);
    }
  }
}
