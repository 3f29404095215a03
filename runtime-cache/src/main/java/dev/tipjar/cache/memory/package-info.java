/** Off-heap memory and other raw access. Uses only the JDK's internal {@code Unsafe}. */
@NullMarked
package dev.tipjar.cache.memory;

import org.jspecify.annotations.NullMarked;
