/**
 * What the forked JVMs run. Programs may use the JDK, the hint API, SQLite and {@link
 * dev.tipjar.it.scenario.Scene}, and no test library.
 */
@NullMarked
package dev.tipjar.it.programs;

import org.jspecify.annotations.NullMarked;
