package dev.tipjar.inference.speculation.interpreter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.inference.speculation.OneClassLoader;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The interpreter must give what the JVM gives. */
class AgainstTheJvmTest {
  private static final int GENERATED_METHODS = 300;
  private static final long[] ARGUMENTS = {0, 7, -123_456_789_012L};

  @Test
  void generatedMethods() throws ReflectiveOperationException {
    Sandbox sandbox = new Sandbox();
    Set<Object> outcomes = new HashSet<>();
    for (int seed = 0; seed < GENERATED_METHODS; seed++) {
      Method run =
          new OneClassLoader()
              .define(sandbox.host, MethodGenerator.generate(seed))
              .getMethod("run", long.class);
      for (long argument : ARGUMENTS) {
        Object expected = Sandbox.callInJvm(run, argument);
        assertThat(sandbox.call(run, argument))
            .as("seed %d, argument %d", seed, argument)
            .isEqualTo(expected);
        outcomes.add(expected);
      }
    }
    assertThat(outcomes)
        .hasSizeGreaterThan(2 * GENERATED_METHODS)
        .contains(ArrayIndexOutOfBoundsException.class.getName());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "collections",
        "sorting",
        "streams",
        "text",
        "numbers",
        "buffers",
        "atomics",
        "objects",
        "exceptions"
      })
  void realJdkCode(String name) throws ReflectiveOperationException {
    Sandbox sandbox = new Sandbox();
    Method method = JdkWorkouts.class.getMethod(name, long.class);
    for (long seed : new long[] {3, 4, 5, 1234, 99_991}) {
      // The JVM goes first, so that the classes are loaded and initialised.
      Object expected = Sandbox.callInJvm(method, seed);
      assertThat(sandbox.call(method, seed)).as("seed %d", seed).isEqualTo(expected);
    }
  }
}
