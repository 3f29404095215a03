package dev.tipjar.demo.bench.suite;

import static dev.tipjar.demo.bench.suite.Programs.lookups;
import static dev.tipjar.demo.bench.suite.Programs.offsets;
import static dev.tipjar.demo.bench.suite.Programs.search;

import dev.tipjar.demo.apps.lookup.ParallelSearchResults;
import dev.tipjar.demo.apps.lookup.ParallelVerifyFiles;
import dev.tipjar.demo.apps.lookup.ParallelZipListing;
import dev.tipjar.demo.apps.lookup.ParallelZipPicks;
import dev.tipjar.demo.apps.lookup.SearchResults;
import dev.tipjar.demo.apps.lookup.VerifyFiles;
import dev.tipjar.demo.apps.lookup.ZipListing;
import dev.tipjar.demo.apps.lookup.ZipPicks;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Program;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.Archives;
import dev.tipjar.demo.data.Databases;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;
import dev.tipjar.demo.data.Trees;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.lucene.index.DirectoryReader;

/** Loops over keys that the program already holds, each at 2 ms and at 10 ms a read. */
final class SpeculationSuite {

  private static final String NO_SPECULATION = "speculate=off";

  private SpeculationSuite() {}

  static Suite at(Scale scale) {
    Dataset ledger = scale.ledger();
    Dataset table = FlatFiles.sortedTable(scale.of(2_000_000));
    Dataset documents = Archives.documents(scale.of(16_000));
    Dataset articles = Databases.articles(scale.of(150_000));
    Dataset customers = customers(scale);
    Program zipOpen =
        Program.of(ZipListing.class, ParallelZipListing.class, "{}/archive.zip")
            .using(commonsCompress());
    Program verify = Program.of(VerifyFiles.class, ParallelVerifyFiles.class, "{}/manifest.txt");
    return new Suite(
        "speculation",
        "unmodified programs whose reads no history predicts",
        List.of(
            near("offsets", ledger, offsets(scale.of(4600)), 90),
            far("offsets", ledger, offsets(scale.of(1010)), 95),
            near("search", table, search(scale.of(940)), 75),
            far("search", table, search(scale.of(128)), 90),
            near("zip-open", Archives.photos(scale.of(2950)), zipOpen, 80),
            far("zip-open", Archives.photos(scale.of(880)), zipOpen, 90),
            near("zip-picks", documents, picks(scale.of(4150)), 65),
            far("zip-picks", documents, picks(scale.of(600)), 80),
            near("lucene", articles, hits(scale.of(2100)), 40),
            far("lucene", articles, hits(scale.of(330)), 75),
            near("h2", customers, lookups(scale.of(3200)), 40),
            far("h2", customers, lookups(scale.of(480)), 75),
            near("listed", Trees.smallFiles(scale.of(2200)), verify, 75),
            far("listed", Trees.smallFiles(scale.of(800)), verify, 85),
            pointerChase(ledger, scale.of(4500))));
  }

  static Dataset customers(Scale scale) {
    return Databases.customers(scale.of(250_000));
  }

  private static Class<?>[] commonsCompress() {
    return new Class<?>[] {ZipFile.class, IOUtils.class, ArrayUtils.class};
  }

  private static Program picks(int count) {
    Object[] arguments = {"{}/archive.zip", "{}/names.txt", count};
    return Program.rewritten(
        Command.java(ZipPicks.class, arguments),
        Command.java(ParallelZipPicks.class, arguments).using(commonsCompress()));
  }

  private static Program hits(int count) {
    return Program.of(
            SearchResults.class, ParallelSearchResults.class, "{}/index", "science", count)
        .using(DirectoryReader.class);
  }

  private static Workload pointerChase(Dataset ledger, int hops) {
    Program chase = Programs.chase(hops);
    return Workload.of("chase-nas", Device.NAS, ledger, chase)
        .beside(Variant.tipjar(NO_SPECULATION, chase.original(), NO_SPECULATION, Variant.NO_BULK))
        .aimingWithoutBulk(10, Goal.slowerThan(NO_SPECULATION, 3), Goal.bytesRatio(1.5));
  }

  private static Workload near(String name, Dataset data, Program program, int stallPercent) {
    return row(name + "-nas", Device.NAS, data, program, stallPercent);
  }

  private static Workload far(String name, Dataset data, Program program, int stallPercent) {
    return row(name + "-far", Device.FAR_NAS, data, program, stallPercent);
  }

  private static Workload row(
      String name, Device device, Dataset data, Program program, int stallPercent) {
    return Workload.of(name, device, data, program)
        .aimingWithoutBulk(10, Goal.stallRemoved(stallPercent), Goal.bytesRatio(1.5));
  }
}
