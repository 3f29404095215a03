package dev.tipjar.demo.apps.tip;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Parallel;
import dev.tipjar.demo.apps.tip.ObjectFile.Directory;
import dev.tipjar.demo.apps.tip.ObjectFile.Piece;
import dev.tipjar.demo.apps.tip.ObjectFile.Site;
import dev.tipjar.demo.apps.tip.ObjectFile.Tables;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Links object files in four passes: headers, symbol tables, debug records, code. Each pass learns
 * where the later ones will read. It prints a CRC in place of the image. The paper's Gnuld.
 */
public final class Linker {
  private record Input(Directory directory, Tables tables) {}

  private final boolean hints;
  private final CRC32 image = new CRC32();

  private Linker(boolean hints) {
    this.hints = hints;
  }

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("plain|hints|threads OBJECT_LIST", args);
    Linker linker = new Linker(arguments.is(0, "hints"));
    Path list = arguments.path(1);
    List<ObjectFile> objects = new ArrayList<>();
    try {
      for (String name : Files.readAllLines(list)) {
        objects.add(new ObjectFile(list.resolveSibling(name)));
      }
      if (arguments.is(0, "threads")) {
        linker.linkInParallel(objects);
      } else {
        linker.link(objects);
      }
    } finally {
      for (ObjectFile object : objects) {
        object.close();
      }
    }
    System.out.println(objects.size() + " objects linked, checksum " + linker.image.getValue());
  }

  private void link(List<ObjectFile> objects) throws IOException {
    List<Input> inputs = readSymbols(objects);
    copyDebugRecords(inputs);
    inputs.sort(Comparator.comparingInt(input -> input.directory().rank()));
    copyCode(inputs, addresses(inputs));
  }

  private void linkInParallel(List<ObjectFile> objects) throws IOException {
    List<Input> inputs =
        Parallel.map(
            objects,
            object -> {
              Directory directory = object.readDirectory();
              return new Input(directory, object.readTables(directory));
            });
    Parallel.map(debugRecords(inputs), Piece::read).forEach(image::update);
    inputs.sort(Comparator.comparingInt(input -> input.directory().rank()));
    Map<Integer, Integer> addresses = addresses(inputs);
    List<ByteBuffer> code = Parallel.map(inputs, input -> input.directory().code().read());
    for (int i = 0; i < inputs.size(); i++) {
      addCode(inputs.get(i), code.get(i), addresses);
    }
  }

  private List<Input> readSymbols(List<ObjectFile> objects) throws IOException {
    List<Directory> directories = new ArrayList<>();
    try (Disclosure plan = disclose(objects.stream().map(ObjectFile::header).toList())) {
      for (ObjectFile object : objects) {
        directories.add(object.readDirectory());
      }
    }
    List<Input> inputs = new ArrayList<>();
    try (Disclosure plan = disclose(directories.stream().map(Directory::tables).toList())) {
      for (int i = 0; i < objects.size(); i++) {
        inputs.add(new Input(directories.get(i), objects.get(i).readTables(directories.get(i))));
      }
    }
    return inputs;
  }

  private void copyDebugRecords(List<Input> inputs) throws IOException {
    List<Piece> records = debugRecords(inputs);
    try (Disclosure plan = disclose(records)) {
      for (Piece record : records) {
        image.update(record.read());
      }
    }
  }

  private static List<Piece> debugRecords(List<Input> inputs) {
    return inputs.stream().flatMap(input -> input.tables().debugRecords().stream()).toList();
  }

  private static Map<Integer, Integer> addresses(List<Input> inLinkOrder) {
    Map<Integer, Integer> addresses = new HashMap<>();
    int base = 0;
    for (Input input : inLinkOrder) {
      for (Site definition : input.tables().definitions()) {
        addresses.put(definition.symbol(), base + definition.place());
      }
      base += input.directory().code().length();
    }
    return addresses;
  }

  private void copyCode(List<Input> inputs, Map<Integer, Integer> addresses) throws IOException {
    try (Disclosure plan = disclose(inputs.stream().map(m -> m.directory().code()).toList())) {
      for (Input input : inputs) {
        addCode(input, input.directory().code().read(), addresses);
      }
    }
  }

  private void addCode(Input input, ByteBuffer code, Map<Integer, Integer> addresses)
      throws IOException {
    for (Site reference : input.tables().references()) {
      Integer address = addresses.get(reference.symbol());
      if (address == null) {
        throw new IOException("undefined symbol " + reference.symbol());
      }
      code.putInt(reference.place(), address);
    }
    image.update(code);
  }

  private @Nullable Disclosure disclose(List<Piece> pieces) {
    if (!hints) {
      return null;
    }
    Disclosure plan = Hints.open();
    pieces.forEach(piece -> plan.range(piece.file(), piece.offset(), piece.length()));
    return plan;
  }
}
