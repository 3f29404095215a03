/**
 * Replays references in virtual time. Every policy runs on the production cache: the informed ones
 * are the production policies, and the others tell it what to fetch. Uses the input package, the
 * cache and the predictors.
 */
@NullMarked
package dev.tipjar.cli.simulate.replay;

import org.jspecify.annotations.NullMarked;
