/** The node daemon's command line and assembly. Uses its subpackages. */
@NullMarked
package dev.tipjar.cluster;

import org.jspecify.annotations.NullMarked;
