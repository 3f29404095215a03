/**
 * The files that the cache works on: which version each is, whether memory may answer for it, and
 * which descriptor a prefetch reads it through. The consistency contract is kept in {@link
 * dev.tipjar.agent.files.FileRegistry}. Uses the cache, the handles and the operating system.
 */
@NullMarked
package dev.tipjar.agent.files;

import org.jspecify.annotations.NullMarked;
