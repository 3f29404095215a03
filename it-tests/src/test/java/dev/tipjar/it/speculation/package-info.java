/** Speculative pre-execution in the packaged agent. */
package dev.tipjar.it.speculation;
