/** Programs whose next read follows from their earlier ones. They use the JDK and Commons IO. */
@NullMarked
package dev.tipjar.demo.apps.scan;

import org.jspecify.annotations.NullMarked;
