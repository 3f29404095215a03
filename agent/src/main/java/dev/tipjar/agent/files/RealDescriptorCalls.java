package dev.tipjar.agent.files;

import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.os.ThisProcess;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The system calls, and what /proc says. */
final class RealDescriptorCalls implements DescriptorCalls {
  @Override
  public int open(String path, boolean uncached) {
    return uncached ? Sys.openUncached(path) : Sys.open(path);
  }

  @Override
  public @Nullable Stat fstat(int number) {
    return Sys.fstat(number);
  }

  @Override
  public void close(int number) {
    Sys.close(number);
  }

  @Override
  public Map<Integer, String> openPaths() throws IOException {
    Map<Integer, String> paths = new HashMap<>();
    for (int number : ThisProcess.descriptors()) {
      String path = Sys.pathOf(number);
      if (path != null) {
        paths.put(number, path);
      }
    }
    return paths;
  }

  @Override
  public Set<Long> lockedInodes() throws IOException {
    return ThisProcess.lockedInodes();
  }

  @Override
  public long descriptorLimit() {
    return ThisProcess.descriptorLimit();
  }
}
