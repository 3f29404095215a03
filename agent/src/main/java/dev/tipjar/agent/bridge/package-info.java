/**
 * The classes that live inside {@code java.base}. The build renames each to {@code
 * jdk.internal.misc.Tipjar*}, a package that applications cannot use. They use nothing but the JDK.
 */
@NullMarked
package dev.tipjar.agent.bridge;

import org.jspecify.annotations.NullMarked;
