/**
 * The only classes that the application's class loader can see. They start the rest in a private
 * loader, and use nothing but the JDK.
 */
@NullMarked
package dev.tipjar.agent.boot;

import org.jspecify.annotations.NullMarked;
