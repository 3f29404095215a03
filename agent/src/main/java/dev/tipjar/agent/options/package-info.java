/** The table of options and their parser. Uses nothing else in tipjar. */
@NullMarked
package dev.tipjar.agent.options;

import org.jspecify.annotations.NullMarked;
