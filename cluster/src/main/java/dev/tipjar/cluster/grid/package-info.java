/**
 * Membership, ownership, the directory and the epochs, on Infinispan and JGroups. Of this project
 * it uses only the wire format.
 */
@NullMarked
package dev.tipjar.cluster.grid;

import org.jspecify.annotations.NullMarked;
