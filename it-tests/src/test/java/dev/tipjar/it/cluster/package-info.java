/** The cluster tier, with node processes on loopback. Uses the harness and the wire protocol. */
@NullMarked
package dev.tipjar.it.cluster;

import org.jspecify.annotations.NullMarked;
