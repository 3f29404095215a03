package dev.tipjar.it.scenario;

import dev.tipjar.it.harness.Data;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a static method that takes a {@link Scene} and logs what it sees. It gets a directory of
 * its own, with cold, settled files named 000, 001 and so on.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Scenario {

  /** How many files the directory holds. */
  int files() default 1;

  /** The size of each. The default is no multiple of a block. */
  int bytes() default 200_123;

  /** What else to do to the directory before it settles. */
  Class<? extends Data.Writer>[] setUp() default {};
}
