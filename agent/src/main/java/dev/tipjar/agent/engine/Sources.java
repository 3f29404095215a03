package dev.tipjar.agent.engine;

import dev.tipjar.agent.intercept.Paths;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.os.SpareMemory;
import dev.tipjar.agent.os.ThisProcess;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.inference.files.FileTree;
import dev.tipjar.inference.files.NextFiles;
import dev.tipjar.inference.history.History;
import dev.tipjar.inference.streams.Technique;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executor;

/** The hint sources, and what the options say of each. */
final class Sources {
  final History history;
  final NextFiles nextFiles;
  final HintSource disclosed;
  private final BlockCache cache;

  Sources(BlockCache cache, FileTree tree, Executor executor, Limits limits) {
    this.cache = cache;
    history = new History(cache, limits.predictors());
    nextFiles = new NextFiles(cache, tree, executor, arguments(), limits.directoryEntries());
    disclosed = cache.source("disclosed", HintSource.Kind.DISCLOSED);
  }

  void apply(Options options) {
    boolean predict = options.isOn(Option.PREDICT);
    enable(History.STREAMS, predict && options.isOn(Option.STREAMS));
    enable(History.IS_PPM, predict && options.isOn(Option.IS_PPM));
    enable(NextFiles.SOURCE, predict && options.isOn(Option.NEXT_FILES));
    cache.allowBulk(options.size(Option.BULK_LIMIT), new SpareMemory());
    enable(BlockCache.BULK, options.isOn(Option.BULK));
    history.setOrder(options.count(Option.PPM_ORDER));
    if (options.isOn(Option.STREAMS)) {
      history.setTechnique(
          Technique.valueOf(
              options.get(Option.STREAMS).toUpperCase(Locale.ROOT).replace('-', '_')));
    }
  }

  private void enable(String source, boolean enabled) {
    cache.source(source, HintSource.Kind.GUESSED).setEnabled(enabled);
  }

  private static List<String> arguments() {
    List<String> paths = new ArrayList<>();
    for (String word : ThisProcess.commandLine()) {
      String path = word.startsWith("-") ? null : Paths.absolute(word);
      if (path != null) {
        paths.add(path);
      }
    }
    return paths;
  }
}
