/**
 * Joins the hooks to the cache and the hint sources. It loads in the background once storage proves
 * slow. Start at {@link dev.tipjar.agent.engine.PrefetchEngine}. It uses the cache, the hint
 * sources, and the packages for hooks, files, speculation and the cluster.
 */
@NullMarked
package dev.tipjar.agent.engine;

import org.jspecify.annotations.NullMarked;
