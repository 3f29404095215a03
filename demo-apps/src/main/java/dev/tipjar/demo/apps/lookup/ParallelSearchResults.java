package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.StoredFields;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.NIOFSDirectory;

/** {@link SearchResults} rewritten to load the hits on many threads, each with its own reader. */
public final class ParallelSearchResults {
  private ParallelSearchResults() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("INDEX TOPIC COUNT", args);
    try (Directory directory = new NIOFSDirectory(arguments.path(0));
        DirectoryReader reader = DirectoryReader.open(directory)) {
      IndexSearcher searcher = new IndexSearcher(reader);
      List<ScoreDoc> hits =
          List.of(SearchResults.best(searcher, arguments.text(1), arguments.count(2)));
      long checksum =
          Parallel.map(Parallel.shares(hits), share -> hashes(searcher, share)).stream()
              .flatMap(List::stream)
              .mapToLong(Integer::longValue)
              .reduce(0, (sum, hash) -> 31 * sum + hash);
      System.out.println(hits.size() + " articles, checksum " + checksum);
    }
  }

  private static List<Integer> hashes(IndexSearcher searcher, List<ScoreDoc> hits)
      throws IOException {
    StoredFields stored = searcher.storedFields();
    List<Integer> hashes = new ArrayList<>();
    for (ScoreDoc hit : hits) {
      hashes.add(stored.document(hit.doc).get("body").hashCode());
    }
    return hashes;
  }
}
