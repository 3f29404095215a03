package dev.tipjar.agent.files;

import dev.tipjar.agent.intercept.Paths;
import dev.tipjar.agent.os.MountTable.Mount;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kernel's names, within the agent's scope. */
final class RealNamespace implements Namespace {
  private final Scope scope;
  private final FileRegistry.Listener listener;

  RealNamespace(Scope scope, FileRegistry.Listener listener) {
    this.scope = scope;
    this.listener = listener;
  }

  @Override
  public boolean isInScope(String path) {
    return scope.mayExplore(path);
  }

  @Override
  public boolean isMountPoint(String path) {
    Mount mount = scope.volumes.mounts().byPath(path);
    return mount != null && mount.point().equals(path);
  }

  @Override
  public @Nullable Stat lookUp(String path) {
    long start = System.nanoTime();
    Stat stat = Sys.stat(path, false);
    listener.timed(System.nanoTime() - start, 0);
    return stat;
  }

  @Override
  public @Nullable String targetOf(String link) {
    try {
      Path path = Sys.path(link);
      return Paths.absolute(path.resolveSibling(Files.readSymbolicLink(path)));
    } catch (IOException | InvalidPathException e) {
      return null;
    }
  }

  @Override
  public List<String> list(String directory, int limit) {
    List<String> names = new ArrayList<>();
    Mount mount = scope.volumes.mounts().byPath(directory);
    if (mount != null && !mount.keepsNames()) {
      // The application would repeat every look-up, so files opened ahead only add to its requests.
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
}
