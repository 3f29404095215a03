package dev.tipjar.agent.disclosure;

import dev.tipjar.agent.engine.Plan;
import org.jspecify.annotations.Nullable;

/** What disclosure needs from the rest of the agent. Any thread may call any method. */
public interface Host {

  /** Starts loading the engine, and does not wait for it. */
  void startEngine();

  /** An empty plan, or null while the agent is off. */
  @Nullable Plan openPlan();

  /** Closes a plan for a thread that may not enter the engine itself. */
  default void closeByDeputy(Plan plan) {
    plan.close();
  }

  /** The calling thread has just entered a method with a bare {@code @Discloses}. */
  void speculateFromHere();

  /** Tells the user, in one line. */
  void warn(String message);

  /** Reports a fault in the agent itself. */
  void fail(Throwable fault);
}
