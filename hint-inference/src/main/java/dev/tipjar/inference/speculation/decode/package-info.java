/**
 * Loaded classes and their methods, decoded for the interpreter. Nothing here holds a class, a
 * class loader or an application object strongly. Confined to the speculating thread. Uses {@code
 * host} and ASM.
 */
@NullMarked
package dev.tipjar.inference.speculation.decode;

import org.jspecify.annotations.NullMarked;
