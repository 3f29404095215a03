/**
 * What the commands share: their errors, tables and units, and the product that they are packed
 * with. Uses nothing else in tipjar.
 */
@NullMarked
package dev.tipjar.cli.common;

import org.jspecify.annotations.NullMarked;
