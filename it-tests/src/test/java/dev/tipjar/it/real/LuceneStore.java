package dev.tipjar.it.real;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.CheckIndex;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.NIOFSDirectory;

/**
 * Indexes, commits and merges while another thread searches each commit. Documents follow from
 * their numbers, so every answer can be checked. The directory reads through channels, since a
 * mapped one would never reach the agent.
 */
public final class LuceneStore {

  static final int DOCUMENTS = 30_000;

  private static final int FIRST_DOCUMENTS = 20_000;
  private static final int PER_COMMIT = 1_000;
  private static final int GROUPS = 97;

  private LuceneStore() {}

  /** Takes the directory. */
  public static void main(String[] arguments) throws Exception {
    try (Directory index = new NIOFSDirectory(Path.of(arguments[0]))) {
      FutureTask<Directory> indexing =
          new FutureTask<>(() -> add(index, FIRST_DOCUMENTS, DOCUMENTS));
      new Thread(indexing).start();
      Random random = new Random(1);
      do {
        search(index, random);
      } while (!indexing.isDone());
      search(indexing.get(), random);
      describe(index);
    }
  }

  static void create(Path directory) throws IOException {
    add(new NIOFSDirectory(directory), 0, FIRST_DOCUMENTS).close();
  }

  private static Directory add(Directory index, int from, int to) throws IOException {
    try (IndexWriter writer = new IndexWriter(index, new IndexWriterConfig())) {
      for (int number = from; number < to; number++) {
        Document document = new Document();
        document.add(new StringField("id", String.valueOf(number), Field.Store.NO));
        document.add(new StringField("group", String.valueOf(number % GROUPS), Field.Store.NO));
        document.add(new TextField("body", body(number), Field.Store.YES));
        writer.addDocument(document);
        if ((number + 1) % PER_COMMIT == 0) {
          writer.commit();
        }
      }
      writer.forceMerge(3);
    }
    return index;
  }

  private static void search(Directory index, Random random) throws IOException {
    try (DirectoryReader reader = DirectoryReader.open(index)) {
      IndexSearcher searcher = new IndexSearcher(reader);
      int documents = reader.numDocs();
      for (int number : random.ints(100, 0, documents).toArray()) {
        TopDocs found = searcher.search(query("id", number), 2);
        String body = searcher.storedFields().document(found.scoreDocs[0].doc).get("body");
        int group = number % GROUPS;
        if (found.scoreDocs.length != 1
            || !body.equals(body(number))
            || searcher.count(query("group", group)) != (documents - 1 - group) / GROUPS + 1) {
          throw new IllegalStateException("a wrong answer about document " + number);
        }
      }
    }
  }

  private static void describe(Directory index) throws IOException {
    try (DirectoryReader reader = DirectoryReader.open(index);
        CheckIndex check = new CheckIndex(index)) {
      System.out.println(reader.numDocs() + " documents, intact: " + check.checkIndex().clean);
      for (int word = 0; word < 20; word++) {
        System.out.println(reader.totalTermFreq(new Term("body", "w" + word)));
      }
    }
  }

  private static TermQuery query(String field, int value) {
    return new TermQuery(new Term(field, String.valueOf(value)));
  }

  private static String body(int number) {
    return new Random(number)
        .ints(60, 0, 20_000)
        .mapToObj(word -> "w" + word)
        .collect(Collectors.joining(" "));
  }
}
