/**
 * Programs that repeat the same reads of a warm file and time themselves, so that start-up and
 * compilation are left out. They use the JDK alone.
 */
@NullMarked
package dev.tipjar.demo.apps.steady;

import org.jspecify.annotations.NullMarked;
