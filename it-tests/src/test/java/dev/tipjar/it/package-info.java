/** Tests of the packaged agent, seen from outside. They may use the packages below this one. */
@NullMarked
package dev.tipjar.it;

import org.jspecify.annotations.NullMarked;
