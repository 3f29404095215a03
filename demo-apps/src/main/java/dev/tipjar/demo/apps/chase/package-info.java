/** Programs that learn where to read only from the bytes just read. They use the JDK alone. */
@NullMarked
package dev.tipjar.demo.apps.chase;

import org.jspecify.annotations.NullMarked;
