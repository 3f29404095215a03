package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import java.io.IOException;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.StoredFields;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.NIOFSDirectory;

/** Finds the best-ranked articles on a topic with Lucene, then loads the stored text of each. */
public final class SearchResults {
  private SearchResults() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("INDEX TOPIC COUNT", args);
    try (Directory directory = new NIOFSDirectory(arguments.path(0));
        DirectoryReader reader = DirectoryReader.open(directory)) {
      IndexSearcher searcher = new IndexSearcher(reader);
      ScoreDoc[] hits = best(searcher, arguments.text(1), arguments.count(2));

      StoredFields stored = searcher.storedFields();
      long checksum = 0;
      for (ScoreDoc hit : hits) {
        checksum = 31 * checksum + stored.document(hit.doc).get("body").hashCode();
      }
      System.out.println(hits.length + " articles, checksum " + checksum);
    }
  }

  static ScoreDoc[] best(IndexSearcher searcher, String topic, int count) throws IOException {
    Sort byRank = new Sort(new SortField("rank", SortField.Type.LONG));
    return searcher.search(new TermQuery(new Term("topic", topic)), count, byRank).scoreDocs;
  }
}
