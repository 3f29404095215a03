/**
 * The catalogue: which programs run on which data and device, at what size, against what target.
 * Sizes put each run without the agent just over the length that its target asks for. It uses the
 * programs, the data, the probes and the model.
 */
@NullMarked
package dev.tipjar.demo.bench.suite;

import org.jspecify.annotations.NullMarked;
