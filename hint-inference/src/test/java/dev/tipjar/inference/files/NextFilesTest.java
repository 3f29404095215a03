package dev.tipjar.inference.files;

import static dev.tipjar.inference.InstantStorage.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.inference.InstantStorage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Orders of opening files, and how many of the files were not read ahead. */
class NextFilesTest implements FileTree {
  private final InstantStorage storage = new InstantStorage();
  private final Map<String, List<String>> directories = new HashMap<>();
  private final Set<String> listed = new HashSet<>();
  private final Set<String> lookedUp = new HashSet<>();
  private final List<String> arguments = new ArrayList<>();
  private final Random random = new Random(1);
  private final NextFiles next = new NextFiles(storage.cache, this, Runnable::run, arguments, 5000);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void followsAWalkOfATree(boolean sorted) {
    grow("/t", 3, 4, 9);
    walk("/t", sorted, this::read);
    assertThat(misses()).isLessThanOrEqualTo(12);
    assertThat(wastedBlocks()).isLessThanOrEqualTo(16);
  }

  @Test
  void followsATreeWithOneFileInEachDirectory() {
    grow("/t", 4, 4, 1);
    walk("/t", false, this::read);
    assertThat(misses()).isLessThanOrEqualTo(12);
  }

  @Test
  void looksAheadOfAProgramThatCollectsNamesBeforeItReads() {
    grow("/t", 2, 5, 20);
    List<String> files = new ArrayList<>();
    int[] unforeseen = {0};
    walk(
        "/t",
        true,
        path -> {
          unforeseen[0] += lookedUp.contains(path) ? 0 : 1;
          files.add(path);
        });
    assertThat(unforeseen[0]).isLessThanOrEqualTo(8);
    assertThat(storage.cache.stats().prefetches()).as("nothing is read for a look-up").isZero();

    files.forEach(this::read);
    assertThat(misses()).isLessThanOrEqualTo(8);
  }

  @Test
  void staysOutOfSubdirectoriesThatTheProgramPassesOver() {
    grow("/t", 1, 10, 100);
    listed.add("/t");
    directories.get("/t").stream()
        .map(name -> "/t/" + name)
        .filter(storage.paths::containsKey)
        .forEach(this::read);
    assertThat(misses()).isLessThanOrEqualTo(5);
    assertThat(lookedUp).allMatch(path -> path.lastIndexOf('/') == 2);
  }

  @Test
  void learnsWhichExtensionsAreSkipped() {
    grow("/t", 0, 0, 900);
    List<String> files = new ArrayList<>();
    walk("/t", false, files::add);
    files.stream().filter(path -> path.endsWith(".a")).forEach(this::read);
    assertThat(misses()).isLessThanOrEqualTo(12);
    assertThat(wastedBlocks()).isLessThanOrEqualTo(16);
  }

  @Test
  void followsTheCommandLine() {
    grow("/t", 1, 5, 40);
    arguments.addAll(storage.paths.keySet());
    Collections.shuffle(arguments, random);
    arguments.forEach(this::read);
    assertThat(misses()).isLessThanOrEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"/d/part-%05d.csv, 0, 1", "/d/%d, 1, 1", "/run%d/out.7z, 900, -3"})
  void followsNumberedNames(String format, int first, int step) {
    List<String> paths =
        IntStream.range(0, 200).mapToObj(i -> format.formatted(first + i * step)).toList();
    paths.forEach(path -> storage.paths.put(path, storage.file(BLOCK)));
    paths.forEach(this::read);
    assertThat(misses()).isLessThanOrEqualTo(5);
  }

  @Test
  void readsNoMoreOfEachFileThanTheProgramDoes() {
    for (int i = 0; i < 300; i++) {
      storage.paths.put("/d/" + i, storage.file(100 * BLOCK));
    }
    IntStream.range(0, 300).forEach(i -> read("/d/" + i));
    assertThat(misses()).isLessThanOrEqualTo(5);
    assertThat(wastedBlocks()).isZero();
  }

  @Test
  void followsTwoThreadsThatShareATree() {
    grow("/t", 1, 10, 60);
    List<String> files = new ArrayList<>();
    walk("/t", false, files::add);
    for (int i = 0; i < files.size() / 2; i++) {
      read(files.get(i));
      read(files.get(files.size() / 2 + i));
    }
    assertThat(misses()).isLessThanOrEqualTo(24);
  }

  @Test
  void readsAlmostNothingAheadOfAShuffledOrder() {
    grow("/t", 2, 5, 40);
    List<String> files = new ArrayList<>();
    walk("/t", false, files::add);
    Collections.shuffle(files, random);
    files.forEach(this::read);
    assertThat(wastedBlocks()).isLessThan(files.size() / 50);
  }

  @Override
  public boolean wasListed(String directory) {
    return listed.contains(directory);
  }

  @Override
  public List<String> list(String directory, int limit) {
    return directories.getOrDefault(directory, List.of());
  }

  @Override
  public Kind lookUp(String path) {
    lookedUp.add(path);
    return directories.containsKey(path) ? Kind.DIRECTORY : Kind.FILE;
  }

  private void grow(String directory, int depth, int subdirectories, int files) {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < files; i++) {
      names.add(name() + "." + "abc".charAt(random.nextInt(3)));
      storage.paths.put(directory + "/" + names.get(i), storage.file(BLOCK));
    }
    for (int i = 0; depth > 0 && i < subdirectories; i++) {
      names.add(name());
      grow(directory + "/" + names.get(files + i), depth - 1, subdirectories, files);
    }
    Collections.shuffle(names, random);
    directories.put(directory, names);
  }

  private String name() {
    return random.ints(8, 'a', 'z').mapToObj(Character::toString).reduce("", String::concat);
  }

  private void walk(String directory, boolean sorted, Consumer<String> visitor) {
    listed.add(directory);
    List<String> names = directories.get(directory);
    for (String name : sorted ? names.stream().sorted().toList() : names) {
      String path = directory + "/" + name;
      if (directories.containsKey(path)) {
        next.lookedUp(path);
        walk(path, sorted, visitor);
      } else {
        visitor.accept(path);
        next.lookedUp(path);
      }
    }
  }

  /** Reads a file's first block. */
  private void read(String path) {
    CachedFile file = storage.paths.get(path);
    storage.cache.named(path, file);
    next.opened(path);
    storage.read(file, 0, BLOCK, ReadListener.NONE);
    next.closed(BLOCK, file.size() == BLOCK);
  }

  private long misses() {
    return storage.cache.stats().misses();
  }

  private long wastedBlocks() {
    return storage.source(NextFiles.SOURCE).wastedBlocks();
  }
}
