/**
 * Decides how each file is helped, and keeps the accounts of what helping costs. Start at {@link
 * dev.tipjar.cache.strategy.Chooser}. Uses {@code plan} and what that uses.
 */
@NullMarked
package dev.tipjar.cache.strategy;

import org.jspecify.annotations.NullMarked;
