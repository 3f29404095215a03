/**
 * Programs that loop over keys, names or offsets which they already hold, in no order that history
 * could learn. They use the JDK, Commons Compress, Lucene and H2.
 */
@NullMarked
package dev.tipjar.demo.apps.lookup;

import org.jspecify.annotations.NullMarked;
