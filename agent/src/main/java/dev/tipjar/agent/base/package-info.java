/**
 * What every part of the agent shares: the log, the agent's threads, its own permissions, and
 * writing at exit. Uses only {@code os}, to ask whether the heap is full.
 */
@NullMarked
package dev.tipjar.agent.base;

import org.jspecify.annotations.NullMarked;
