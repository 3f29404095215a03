package dev.tipjar.agent.engine;

import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.files.FileState;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.strategy.Strategy;
import dev.tipjar.cache.strategy.StrategyLog;
import java.util.Locale;

/** Under {@code log=debug}, says for each file which strategy was chosen, and on what figures. */
final class DebugStrategyLog implements StrategyLog {
  @Override
  public boolean isWanted() {
    return Log.isDebugEnabled();
  }

  @Override
  public void chosen(CachedFile file, Strategy strategy, String figures) {
    if (file.source() instanceof FileState state) {
      String name = strategy.name().toLowerCase(Locale.ROOT).replace('_', ' ');
      Log.debug(state.path() + ": " + name + ", since " + figures);
    }
  }
}
