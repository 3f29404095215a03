package dev.tipjar.it.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Gives a parameterized test two JDKs, which keeps the build short. A test that depends on the
 * JDK's internals takes them all, with {@code @EnumSource(Jdk.class)}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@EnumSource(
    value = Jdk.class,
    names = {"JDK_17", "JDK_25"})
public @interface OldestAndNewestJdk {}
