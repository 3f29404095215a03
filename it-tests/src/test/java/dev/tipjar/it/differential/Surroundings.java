package dev.tipjar.it.differential;

import java.nio.file.Path;

/**
 * What all programs of one JVM share.
 *
 * @param root where they see their files
 * @param server where the same files lie behind the mount; the root if there is no mount
 * @param keepsPages whether the kernel would hide a change that was made on the server
 */
record Surroundings(Path root, Path server, boolean keepsPages, Neighbour neighbour) {
  Path onServer(Path path) {
    return server.resolve(root.relativize(path));
  }
}
