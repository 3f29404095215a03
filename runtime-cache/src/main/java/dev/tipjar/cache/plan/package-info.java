/**
 * Turns hints and ranges into fetches, as far ahead as the policy and the contract allow. Uses
 * {@code hints}, {@code io} and what they use.
 */
@NullMarked
package dev.tipjar.cache.plan;

import org.jspecify.annotations.NullMarked;
