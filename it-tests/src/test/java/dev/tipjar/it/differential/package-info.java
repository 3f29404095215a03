/**
 * Random programs, run with and without the packaged agent. Their transcripts must be equal.
 *
 * <p>A transcript follows from the seed alone. Threads run side by side only while no file changes,
 * each on handles of its own, and a step that starts a race records only what holds whoever wins.
 * Only {@link dev.tipjar.it.differential.DifferentialIT} and {@code Variant} use the harness and
 * JUnit; the rest runs in the forks.
 */
package dev.tipjar.it.differential;
