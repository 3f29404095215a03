package dev.tipjar;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says what a method will read, so that the agent can fetch it ahead and in parallel.
 *
 * <pre>
 * &#64;Discloses(files = "$0")                                   // whole files, in order
 * int search(List&lt;Path&gt; files, String word)
 *
 * &#64;Discloses(files = "$0", offsets = "$1", lengths = "8192") // ranges of one file
 * long sum(FileChannel table, long[] pages)
 *
 * &#64;Discloses(files = "matrix", passes = "20")                // a field, read twenty times
 * double[] solve()
 * </pre>
 *
 * <p>Each element holds one expression:
 *
 * <ul>
 *   <li>{@code $0}, {@code $1} and so on: the method's first, second and later arguments;
 *   <li>a name: a field of the method's class or of a superclass, of any visibility, which must be
 *       static if the method is;
 *   <li>a decimal number, anywhere but in {@link #files}.
 * </ul>
 *
 * <p>The expressions are evaluated when the method is entered, and what it has not read is
 * withdrawn when it returns or throws. An iterator or a stream is never consumed. An annotation
 * that does not fit its method gets one warning, and the method runs as written. The annotation
 * applies to the body that it stands on: an overriding method needs its own.
 *
 * <p>With no elements, {@code @Discloses} asks the agent to find the reads itself, by running ahead
 * of the method from its first instruction.
 *
 * <p>Without the agent the annotation does nothing, and it need not be on the class path.
 *
 * @see Hints
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Discloses {

  /**
   * The files, in the order of reading: a {@link java.nio.file.Path}, a {@link java.io.File}, a
   * {@link String}, an open handle as described in {@link Disclosure}, or an array or {@link
   * java.util.Collection} of these. They are read whole unless {@link #lengths} is given.
   *
   * @return an argument or a field
   */
  String files() default "";

  /**
   * Where the ranges start, in bytes and in the order of reading: a whole number, or a {@code
   * long[]}, {@code int[]} or collection of them. All belong to the one file in {@link #files}.
   * Where that holds several, the n-th offset belongs to the n-th file, and a single offset applies
   * to each. Needs {@link #lengths}.
   *
   * @return a number, an argument or a field
   */
  String offsets() default "";

  /**
   * How long the ranges are, in bytes: one whole number for all, or a {@code long[]}, {@code int[]}
   * or collection with one for each. Without {@link #offsets}, ranges start at the beginning of
   * their files.
   *
   * @return a number, an argument or a field
   */
  String lengths() default "";

  /**
   * How many times the whole sequence is read, one pass after another. The default is once.
   *
   * @return a number, an argument or a field
   */
  String passes() default "";
}
