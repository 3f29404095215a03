/** This node's part of global memory, and the order in which it is replaced. Uses grid. */
@NullMarked
package dev.tipjar.cluster.memory;

import org.jspecify.annotations.NullMarked;
