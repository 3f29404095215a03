/**
 * Things that happen to a program in the middle of its I/O, and that must end as they do without
 * the agent: overflows, stops, interrupts, finalizers and mappings that fault.
 */
package dev.tipjar.it.unnoticed;
