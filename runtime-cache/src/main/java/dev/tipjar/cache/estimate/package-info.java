/**
 * The estimators of Patterson et al., <i>Informed Prefetching and Caching</i> (TIP), free of any
 * cache's data structures. Uses nothing else in tipjar.
 */
@NullMarked
package dev.tipjar.cache.estimate;

import org.jspecify.annotations.NullMarked;
