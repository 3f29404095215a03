/**
 * What one run leaves for the next: the order of its reads, IS_PPM graphs, device timings and the
 * sites that reward speculation. Uses the cache and the history package.
 */
@NullMarked
package dev.tipjar.inference.profile;

import org.jspecify.annotations.NullMarked;
