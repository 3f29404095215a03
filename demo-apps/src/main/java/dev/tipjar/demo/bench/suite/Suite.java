package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.bench.model.Workload;
import java.util.List;

/** Workloads that are reported together. */
public record Suite(String name, String description, List<Workload> workloads) {}
