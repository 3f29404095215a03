/** The benchmark of the cluster tier, on node processes that it starts. Uses measure and model. */
@NullMarked
package dev.tipjar.demo.bench.cluster;

import org.jspecify.annotations.NullMarked;
