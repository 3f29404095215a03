/** The benchmark's few classes that run inside a measured JVM. They use the JDK alone. */
@NullMarked
package dev.tipjar.demo.bench.probe;

import org.jspecify.annotations.NullMarked;
