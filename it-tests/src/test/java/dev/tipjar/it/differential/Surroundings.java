package dev.tipjar.it.differential;

import java.nio.file.Path;

/**
 * What all programs of one JVM share.
 *
 * @param root where they see their files
 * @param server where the same files lie behind the mount; the root if there is no mount
 */
record Surroundings(Path root, Path server, PagesKept pagesKept, Neighbour neighbour) {
  /** For how long the kernel's pages can hide a change that was made on the server. */
  enum PagesKept {
    ALWAYS,
    UNTIL_THE_NEXT_OPEN,
    NEVER
  }

  Path onServer(Path path) {
    return server.resolve(root.relativize(path));
  }
}
