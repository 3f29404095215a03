/**
 * What is measured and what comes of it: workloads, their variants, samples and goals. Values and
 * arithmetic only; it uses the data package and starts no process.
 */
@NullMarked
package dev.tipjar.demo.bench.model;

import org.jspecify.annotations.NullMarked;
