/**
 * The exports: which files may be read, and whether they are the version asked for. Uses grid and
 * memory.
 */
@NullMarked
package dev.tipjar.cluster.disk;

import org.jspecify.annotations.NullMarked;
