package dev.tipjar.demo.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.NIOFSDirectory;

/** Datasets written by Lucene and H2. Their content repeats, though their bytes hold random ids. */
public final class Databases {
  private static final List<String> TOPICS = List.of("science", "sport", "travel", "arts");

  private Databases() {}

  /** {@code index/}: articles of about 1 KiB, each with a topic and a distinct rank. */
  public static Dataset articles(int count) {
    return new Dataset("articles-" + count, dir -> writeArticles(dir.resolve("index"), count));
  }

  /** The database {@code shop}, and {@code ids.txt}, its customers' ids shuffled. */
  public static Dataset customers(int count) {
    return new Dataset("customers-" + count, dir -> writeCustomers(dir, count));
  }

  private static void writeArticles(Path index, int count) throws IOException {
    Random random = new Random(10);
    Prose prose = new Prose(10);
    try (Directory directory = new NIOFSDirectory(index);
        IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
      for (int rank : Draws.shuffled(random, 0, count)) {
        Document article = new Document();
        String topic = TOPICS.get(random.nextInt(TOPICS.size()));
        article.add(new StringField("topic", topic, Field.Store.YES));
        article.add(new NumericDocValuesField("rank", rank));
        article.add(new StoredField("body", prose.text(Draws.size(random, 900, 0.6))));
        writer.addDocument(article);
      }
    }
  }

  private static void writeCustomers(Path directory, int count) throws IOException {
    Random random = new Random(11);
    Prose prose = new Prose(11);
    String url = "jdbc:h2:" + directory.resolve("shop").toAbsolutePath();
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(
          "CREATE TABLE customer (id BIGINT PRIMARY KEY, balance BIGINT, notes VARCHAR)");
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO customer VALUES (?, ?, ?)")) {
        for (int id = 0; id < count; id++) {
          insert.setLong(1, id);
          insert.setLong(2, random.nextInt(1_000_000));
          insert.setString(3, prose.text(Draws.size(random, 400, 0.5)));
          insert.executeUpdate();
        }
      }
    } catch (SQLException e) {
      throw new IOException("cannot create " + url + ": " + e.getMessage(), e);
    }
    List<Integer> ids = Draws.shuffled(random, 0, count).subList(0, (count + 9) / 10);
    Files.write(directory.resolve("ids.txt"), ids.stream().map(String::valueOf).toList());
  }
}
