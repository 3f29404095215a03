/**
 * Programs of the other packages with a disclosure added: right, wrong, or on one thread of two.
 * They use those programs and hint-api.
 */
@NullMarked
package dev.tipjar.demo.apps.hinted;

import org.jspecify.annotations.NullMarked;
