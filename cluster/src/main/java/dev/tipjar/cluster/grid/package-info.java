/** Membership, ownership, the directory and the epochs, on Infinispan and JGroups. */
@NullMarked
package dev.tipjar.cluster.grid;

import org.jspecify.annotations.NullMarked;
