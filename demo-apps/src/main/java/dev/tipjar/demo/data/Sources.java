package dev.tipjar.demo.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;

/** A tree of Java sources for javac. */
public final class Sources {
  public static final String MODULE = "shop";

  private static final int CLASSES_IN_PACKAGE = 20;

  private Sources() {}

  /** {@code src/}, which holds the module {@link #MODULE}. Each class uses a random other one. */
  public static Dataset module(int classes) {
    return new Dataset("sources-" + classes, dir -> write(dir.resolve("src/" + MODULE), classes));
  }

  private static void write(Path root, int classes) throws IOException {
    Random random = new Random(13);
    Prose prose = new Prose(13);
    for (int number = 0; number < classes; number++) {
      int part = number / CLASSES_IN_PACKAGE;
      int other = random.nextInt(classes);
      String supplier = "shop.part" + other / CLASSES_IN_PACKAGE + ".Stock" + other;
      Path directory = Files.createDirectories(root.resolve("shop/part" + part));
      Files.writeString(
          directory.resolve("Stock" + number + ".java"),
          source(part, number, supplier, prose.word()));
    }
    Files.writeString(root.resolve("module-info.java"), "module " + MODULE + " {}\n");
  }

  private static String source(int part, int number, String supplier, String word) {
    return String.format(
        Locale.ROOT,
        """
      package shop.part%1$d;

      import java.util.ArrayList;
      import java.util.List;
      import java.util.Map;
      import java.util.stream.Collectors;

      public class Stock%2$d {
        public record Item(String name, long price, int count) {}

        private final List<Item> items = new ArrayList<>();
        private %3$s supplier;

        public void add(String name, long price) {
          items.add(new Item("%4$s " + name, price, items.size() + %2$d));
        }

        public long value() {
          long value = supplier == null ? 0 : supplier.value();
          for (Item item : items) {
            value += item.price() * item.count();
          }
          return value;
        }

        public Map<String, Long> pricesOver(long least) {
          return items.stream()
              .filter(item -> item.price() > least)
              .collect(Collectors.groupingBy(Item::name, Collectors.summingLong(Item::price)));
        }
      }
      """,
        part,
        number,
        supplier,
        word);
  }
}
