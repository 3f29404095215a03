/**
 * Takes the measurements: builds command lines, runs them on cold or warm storage, compares their
 * output and saves each sample. It uses the model and the data, and knows no particular workload.
 */
@NullMarked
package dev.tipjar.demo.bench.measure;

import org.jspecify.annotations.NullMarked;
