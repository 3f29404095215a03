/**
 * The agent's side of the cluster tier, loaded only with {@code cluster=}. Uses the wire protocol,
 * the cache's {@link dev.tipjar.cache.store.Tier} and the agent's files and options.
 *
 * <p>One lock, {@link dev.tipjar.agent.cluster.Shared}, guards it all. It is taken after the
 * cache's and never held across I/O. Only the package's own threads touch a socket.
 */
@NullMarked
package dev.tipjar.agent.cluster;

import org.jspecify.annotations.NullMarked;
