package dev.tipjar.agent.engine;

import dev.tipjar.agent.files.FileRegistry;
import dev.tipjar.agent.files.Scope;
import dev.tipjar.agent.intercept.ListedDirectories;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.inference.files.FileTree;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** The real file system, within the agent's scope, for the predictor of next files. */
final class Explorer implements FileTree {
  private final Scope scope;
  private final ListedDirectories listed;
  private final FileRegistry.Listener listener;

  Explorer(Scope scope, ListedDirectories listed, FileRegistry.Listener listener) {
    this.scope = scope;
    this.listed = listed;
    this.listener = listener;
  }

  @Override
  public boolean wasListed(String directory) {
    return listed.contains(directory);
  }

  @Override
  public List<String> list(String directory, int limit) {
    List<String> names = new ArrayList<>();
    if (!scope.mayExplore(directory)) {
      return names;
    }
    // Opening it blocks if it has become a FIFO, unless the path insists on a directory.
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(Sys.path(directory + "/."))) {
      for (Iterator<Path> entries = stream.iterator();
          names.size() < limit && entries.hasNext(); ) {
        names.add(entries.next().getFileName().toString());
      }
    } catch (IOException | DirectoryIteratorException | InvalidPathException ignored) {
      // The application will meet the error itself, if it gets this far.
    }
    return names;
  }

  @Override
  public Kind lookUp(String path) {
    long start = System.nanoTime();
    Stat stat = scope.mayExplore(path) ? Sys.stat(path, false) : null;
    listener.timed(System.nanoTime() - start, 0);
    if (stat == null) {
      return Kind.OTHER;
    }
    return stat.isDirectory()
        ? Kind.DIRECTORY
        : stat.isRegular() || stat.isLink() ? Kind.FILE : Kind.OTHER;
  }
}
