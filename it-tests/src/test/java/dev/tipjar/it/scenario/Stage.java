package dev.tipjar.it.scenario;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The forked program. It takes the data's directory and the classes that hold scenarios, and runs
 * those one at a time, so that none can refresh the cache for another.
 */
final class Stage {

  /** Starts a scenario's part of standard output. */
  static final String HEADING = "== ";

  /** Starts a line that must never appear, with the agent or without. */
  static final String FAILURE = "FAILED: ";

  private Stage() {}

  public static void main(String[] arguments) throws Exception {
    try (Outsider outsider = new Outsider()) {
      for (String holder : List.of(arguments).subList(1, arguments.length)) {
        for (Method scenario : scenariosOf(Class.forName(holder))) {
          System.out.println(HEADING + scenario.getName());
          play(scenario, new Scene(Path.of(arguments[0]), scenario, outsider));
        }
      }
    }
  }

  static List<Method> scenariosOf(Class<?> holder) {
    List<Method> scenarios = new ArrayList<>(List.of(holder.getDeclaredMethods()));
    scenarios.removeIf(method -> !method.isAnnotationPresent(Scenario.class));
    scenarios.sort(Comparator.comparing(Method::getName));
    return scenarios;
  }

  private static void play(Method scenario, Scene scene) throws IllegalAccessException {
    scenario.setAccessible(true);
    try {
      scenario.invoke(null, scene);
    } catch (InvocationTargetException e) {
      System.out.print(FAILURE);
      e.getCause().printStackTrace(System.out);
    }
    scene.check("the interrupt flag is left clear", !Thread.interrupted());
  }
}
