package dev.tipjar.agent.files;

import dev.tipjar.agent.os.Stat;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the agent asks of the kernel in order to keep descriptors of its own. All may block. */
interface DescriptorCalls {
  /** Opens a file for reading and returns its number, or -1 on any error. */
  int open(String path, boolean uncached);

  /** Null on any error. */
  @Nullable Stat fstat(int number);

  /** This drops the process's POSIX locks on the file. */
  void close(int number);

  /** The real path of each descriptor of the process, by number. */
  Map<Integer, String> openPaths() throws IOException;

  /** The inodes on which the process holds POSIX locks. */
  Set<Long> lockedInodes() throws IOException;

  /** How many descriptors the process may have open. */
  long descriptorLimit();
}
