/**
 * Hooks that are laid over the usual ones only while they are needed, so that the read path pays
 * nothing otherwise: for traces, for JFR, for virtual threads, and for files that were open before
 * an attach. It uses the usual hooks, the engine and the cache's trace format.
 */
@NullMarked
package dev.tipjar.agent.observe;

import org.jspecify.annotations.NullMarked;
