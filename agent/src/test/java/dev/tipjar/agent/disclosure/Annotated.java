package dev.tipjar.agent.disclosure;

import dev.tipjar.Discloses;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Application code for {@link WeaverTest}. Each nested class is one case, and reports its steps.
 */
final class Annotated {

  private Annotated() {}

  /** A case, which the test sees from another class loader. */
  interface Case extends Consumer<Consumer<String>> {}

  static final class WholeFiles implements Case {
    @Override
    public void accept(Consumer<String> log) {
      read(log, List.of(Path.of("a/b"), new File("c"), "d"));
      read(log, new String[] {"e", null, "f"});
      read(log, Path.of("g/h"));
    }

    @Discloses(files = "$1")
    static void read(Consumer<String> log, Object files) {
      log.accept("body");
    }
  }

  static final class Ranges implements Case {
    @Override
    public void accept(Consumer<String> log) {
      read(0.5, "a", new long[] {1L << 40, -1, 0}, 8);
      read(0.5, "b", new int[] {3, 1}, List.of(30, 10L));
      read(0.5, List.of("c", "d"), List.of(7, 9), new long[] {70, 90});
      read(0.5, List.of("e", "f"), 5, (short) 6);
      read(0.5, "g", Long.MAX_VALUE - 1, Long.MAX_VALUE);
      headers(3L, 16, "h", "i");
    }

    @Discloses(files = "$1", offsets = "$2", lengths = "$3")
    void read(double wide, Object files, Object offsets, Object lengths) {}

    @Discloses(files = "$2", lengths = "$1")
    void headers(long wide, int length, String... files) {}
  }

  static class Base {
    private final String inherited = "base";
  }

  static final class Fields extends Base implements Case {
    private static final int PAGE = 512;
    private static String shared = "static";
    private long start = 1;
    private byte rounds = 2;

    @Override
    public void accept(Consumer<String> log) {
      read();
      start = 2;
      rounds = 1;
      read();
      readShared();
    }

    @Discloses(files = "inherited", offsets = "start", lengths = "PAGE", passes = "rounds")
    private void read() {}

    @Discloses(files = "shared", passes = "3")
    static synchronized void readShared() {}
  }

  static final class Exits implements Case {
    @Override
    public void accept(Consumer<String> log) {
      for (int way = 0; way < 4; way++) {
        try {
          log.accept("returned " + leave("a", way, log));
        } catch (IOException e) {
          log.accept("threw " + e.getMessage());
        }
      }
    }

    @Discloses(files = "$0")
    long leave(String file, int way, Consumer<String> log) throws IOException {
      while (way > 2) {
        double wide = way;
        way -= (int) wide + 1;
      }
      synchronized (this) {
        try {
          if (way == 1) {
            throw new IllegalStateException();
          } else if (way == 2) {
            throw new IOException("out");
          }
          return way;
        } catch (IllegalStateException e) {
          log.accept("caught inside");
          return 1L << 40;
        }
      }
    }
  }

  static final class Nested implements Case {
    @Override
    public void accept(Consumer<String> log) {
      descend("aa");
    }

    @Discloses(files = "$0")
    static void descend(String file) {
      if (file.length() > 1) {
        descend(file.substring(1));
      }
    }
  }

  interface Source<T> {
    Object load(T name);

    @Discloses(files = "$0")
    default void scan(String name) {}
  }

  static final class Bridged implements Case, Source<String> {
    @Override
    public void accept(Consumer<String> log) {
      Source<String> source = this;
      source.load("a");
      source.scan("b");
    }

    @Override
    @Discloses(files = "$0")
    public String load(String name) {
      return name;
    }
  }

  static final class Bare implements Case {
    @Override
    @Discloses
    public void accept(Consumer<String> log) {
      log.accept("body");
    }
  }

  static final class Nothing implements Case {
    @Override
    public void accept(Consumer<String> log) {
      read(null, new long[] {1}, 1);
      read("a", null, 1);
      read("a", new long[0], 1);
      read(List.of(), new long[] {1}, 1);
      read("a", new long[] {1}, -1);
      log.accept("done");
    }

    @Discloses(files = "$0", offsets = "$1", lengths = "1", passes = "$2")
    static void read(Object files, long[] offsets, int passes) {}
  }

  static final class OneShot implements Case {
    @Override
    public void accept(Consumer<String> log) {
      Iterator<String> names = List.of("a").iterator();
      byIterator(names);
      byIterable(() -> names);
      Stream<String> stream = Stream.of("b");
      byStream(stream);
      log.accept(names.next() + stream.toList());
    }

    @Discloses(files = "$0")
    static void byIterator(Iterator<String> names) {}

    @Discloses(files = "$0")
    static void byIterable(Iterable<String> names) {}

    @Discloses(files = "$0")
    static void byStream(Stream<String> names) {}
  }

  static final class Mistakes implements Case {
    private final String own = "a";
    private final boolean flag = Boolean.getBoolean("unset");

    @Override
    public void accept(Consumer<String> log) {
      for (int round = 0; round < 2; round++) {
        log.accept("" + syntax() + index("a") + field() + unowned() + flagged() + number(1.5f));
        log.accept("" + uneven(new long[2], new long[3]) + hostile(new Hostile()) + sound("b"));
      }
    }

    @Discloses(files = "$0.path")
    int syntax() {
      return 1;
    }

    @Discloses(files = "$1")
    int index(String file) {
      return 2;
    }

    @Discloses(files = "missing")
    int field() {
      return 3;
    }

    @Discloses(files = "own")
    static int unowned() {
      return 4;
    }

    @Discloses(files = "own", passes = "flag")
    int flagged() {
      return 5;
    }

    @Discloses(files = "own", lengths = "$0")
    int number(float length) {
      return 6;
    }

    @Discloses(files = "own", offsets = "$0", lengths = "$1")
    int uneven(long[] offsets, long[] lengths) {
      return 7;
    }

    @Discloses(files = "$0")
    int hostile(List<String> files) {
      return 8;
    }

    @Discloses(files = "$0")
    int sound(String file) {
      return 9;
    }

    @Discloses(files = "own")
    native void bodiless();
  }

  static final class Hostile extends AbstractList<String> {
    @Override
    public String get(int index) {
      throw new IllegalStateException();
    }

    @Override
    public int size() {
      return 1;
    }
  }

  static final class Endless implements Case {
    @Override
    public void accept(Consumer<String> log) {
      read(Collections.nCopies(3, "a"));
    }

    @Discloses(files = "$0", passes = "9223372036854775807")
    static void read(List<String> files) {}
  }
}
