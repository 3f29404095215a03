package dev.tipjar.it.speculation;

import java.io.IOException;
import java.util.concurrent.Callable;

/**
 * Has a class loader of its own. A class and an interface are loaded early, but nothing links them
 * before the loop's last rounds, and linking each loads one more class.
 */
public final class Plugin implements Callable<Long> {
  @Override
  public Long call() throws IOException {
    long sum = Late.class.getName().length() + LateInterface.class.getName().length();
    Step step = new Step();
    for (int i = 0; i < Loops.READS; i++) {
      if (i == Loops.READS - 10) {
        step = new Late();
      } else if (i == Loops.READS - 5) {
        step = LateInterface.first();
      }
      sum += Bystanders.read(i) + step.next().weight();
    }
    return sum;
  }

  static class Step {
    Step next() {
      return this;
    }

    int weight() {
      return 1;
    }
  }

  static final class Late extends Step {
    @Override
    Step next() {
      return new AfterClass();
    }
  }

  interface LateInterface {
    static Step first() {
      return new AfterInterface();
    }
  }

  static final class AfterClass extends Step {}

  static final class AfterInterface extends Step {}
}
