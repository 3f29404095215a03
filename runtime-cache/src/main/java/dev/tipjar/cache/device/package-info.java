/** Queues and measured timings for each storage device. Uses nothing else in tipjar. */
@NullMarked
package dev.tipjar.cache.device;

import org.jspecify.annotations.NullMarked;
