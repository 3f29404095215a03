/** Agents' connections and their requests. Uses all the other packages. */
@NullMarked
package dev.tipjar.cluster.server;

import org.jspecify.annotations.NullMarked;
