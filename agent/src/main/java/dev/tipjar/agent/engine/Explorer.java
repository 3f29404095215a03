package dev.tipjar.agent.engine;

import dev.tipjar.agent.files.EarlyLookUps;
import dev.tipjar.agent.intercept.ListedDirectories;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.inference.files.FileTree;
import java.util.List;

/** As much of the file system as may be touched early, for the predictor of next files. */
final class Explorer implements FileTree {
  private final EarlyLookUps lookUps;
  private final ListedDirectories listed;

  Explorer(EarlyLookUps lookUps, ListedDirectories listed) {
    this.lookUps = lookUps;
    this.listed = listed;
  }

  @Override
  public boolean wasListed(String directory) {
    return listed.contains(directory);
  }

  @Override
  public List<String> list(String directory, int limit) {
    return lookUps.list(directory, limit);
  }

  @Override
  public Kind lookUp(String path) {
    Stat stat = lookUps.lookUp(path);
    if (stat == null) {
      return Kind.OTHER;
    }
    return stat.isDirectory()
        ? Kind.DIRECTORY
        : stat.isRegular() || stat.isLink() ? Kind.FILE : Kind.OTHER;
  }
}
