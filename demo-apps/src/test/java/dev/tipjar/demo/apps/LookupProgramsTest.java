package dev.tipjar.demo.apps;

import static dev.tipjar.demo.apps.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.demo.apps.lookup.CustomerLookups;
import dev.tipjar.demo.apps.lookup.KeySearch;
import dev.tipjar.demo.apps.lookup.SearchResults;
import dev.tipjar.demo.apps.lookup.ZipListing;
import dev.tipjar.demo.apps.lookup.ZipPicks;
import dev.tipjar.demo.data.Archives;
import dev.tipjar.demo.data.Databases;
import dev.tipjar.demo.data.FlatFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.lucene.document.Document;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.MultiDocValues;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.NIOFSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each lookup is checked against a scan of all the data. */
class LookupProgramsTest {
  @TempDir Path directory;

  @Test
  void binarySearchFindsExactlyTheKeysPresent() throws Throwable {
    FlatFiles.sortedTable(300).generator().writeTo(directory);
    ByteBuffer table = ByteBuffer.wrap(Files.readAllBytes(directory.resolve("table.bin")));
    Map<String, Long> values = new HashMap<>();
    for (int at = 0; at < table.limit(); at += KeySearch.ENTRY_BYTES) {
      values.put(String.valueOf(table.getLong(at)), table.getLong(at + Long.BYTES));
    }
    List<String> found = lines("keys.txt", 2000).stream().filter(values::containsKey).toList();
    long total = found.stream().mapToLong(values::get).sum();

    assertThat(found).hasSizeBetween(800, 1200);
    assertThat(
            run(
                KeySearch::main,
                directory.resolve("table.bin"),
                directory.resolve("keys.txt"),
                2000))
        .isEqualTo(found.size() + " of 2000 keys found, total " + total);
  }

  @Test
  void zipListingCountsEveryEntry() throws Throwable {
    Archives.photos(12).generator().writeTo(directory);
    int bytes = entrySizes().values().stream().mapToInt(size -> size).sum();

    assertThat(run(ZipListing::main, directory.resolve("archive.zip")))
        .startsWith("12 entries, " + bytes + " bytes, ");
  }

  @Test
  void zipPicksExtractsTheNamedEntries() throws Throwable {
    Archives.documents(30).generator().writeTo(directory);
    int bytes = lines("names.txt", 7).stream().mapToInt(entrySizes()::get).sum();

    assertThat(
            run(
                ZipPicks::main,
                directory.resolve("archive.zip"),
                directory.resolve("names.txt"),
                7))
        .isEqualTo("7 entries intact, " + bytes + " bytes");
  }

  @Test
  void searchLoadsTheBestRankedArticlesInOrder() throws Throwable {
    Databases.articles(200).generator().writeTo(directory);
    Map<Long, String> bodiesByRank = new TreeMap<>();
    try (Directory index = new NIOFSDirectory(directory.resolve("index"));
        DirectoryReader reader = DirectoryReader.open(index)) {
      NumericDocValues ranks = MultiDocValues.getNumericValues(reader, "rank");
      for (int doc = 0; doc < reader.maxDoc(); doc++) {
        Document article = reader.storedFields().document(doc);
        if (article.get("topic").equals("science") && ranks.advanceExact(doc)) {
          bodiesByRank.put(ranks.longValue(), article.get("body"));
        }
      }
    }
    long checksum =
        bodiesByRank.values().stream()
            .limit(10)
            .mapToLong(String::hashCode)
            .reduce(0, (a, b) -> 31 * a + b);

    assertThat(run(SearchResults::main, directory.resolve("index"), "science", 10))
        .isEqualTo("10 articles, checksum " + checksum);
  }

  @Test
  void customerLookupsAgreeWithOneQueryAndLeaveTheFileAlone() throws Throwable {
    Databases.customers(200).generator().writeTo(directory);
    String query = "SELECT SUM(balance) FROM customer WHERE id IN (%s)";
    long balance;
    try (Connection connection =
            DriverManager.getConnection("jdbc:h2:" + directory.resolve("shop"));
        Statement statement = connection.createStatement();
        ResultSet sum =
            statement.executeQuery(query.formatted(String.join(",", lines("ids.txt", 15))))) {
      sum.next();
      balance = sum.getLong(1);
    }
    byte[] before = Files.readAllBytes(directory.resolve("shop.mv.db"));

    assertThat(
            run(CustomerLookups::main, directory.resolve("shop"), directory.resolve("ids.txt"), 15))
        .startsWith("15 customers, balance " + balance + ", ");
    assertThat(directory.resolve("shop.mv.db")).hasBinaryContent(before);
  }

  private List<String> lines(String file, int count) throws IOException {
    return Files.readAllLines(directory.resolve(file)).subList(0, count);
  }

  private Map<String, Integer> entrySizes() throws IOException {
    Map<String, Integer> sizes = new HashMap<>();
    try (ZipInputStream zip =
        new ZipInputStream(Files.newInputStream(directory.resolve("archive.zip")))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        sizes.put(entry.getName(), zip.readAllBytes().length);
      }
    }
    return sizes;
  }
}
