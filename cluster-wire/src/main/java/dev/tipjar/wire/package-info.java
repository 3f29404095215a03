/** The protocol between agents and cluster nodes, and its TLS. Uses only the JDK. */
@NullMarked
package dev.tipjar.wire;

import org.jspecify.annotations.NullMarked;
