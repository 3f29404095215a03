/**
 * The consistency contract, sentence by sentence, on slowfs and on real FUSE clients. The classes
 * that end in IT say what runs where; the others run in the forks.
 */
@NullMarked
package dev.tipjar.it.contract;

import org.jspecify.annotations.NullMarked;
