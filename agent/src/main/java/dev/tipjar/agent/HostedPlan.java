package dev.tipjar.agent;

import dev.tipjar.agent.base.Privileged;
import dev.tipjar.agent.engine.Plan;
import dev.tipjar.cache.HintSequence;
import java.security.PrivilegedAction;
import org.jspecify.annotations.Nullable;

/**
 * A plan that takes hints with the agent's own permissions. As an action it closes itself, which
 * lets a thread that is short of stack hand that over without loading a class.
 */
final class HostedPlan implements Plan, PrivilegedAction<@Nullable Void> {
  private final Plan plan;

  HostedPlan(Plan plan) {
    this.plan = plan;
  }

  @Override
  public void file(Object file) {
    range(file, 0, HintSequence.TO_END);
  }

  @Override
  public void range(Object file, long offset, long length) {
    new Privileged<@Nullable Void>() {
      @Override
      public @Nullable Void run() {
        plan.range(file, offset, length);
        return null;
      }
    }.call();
  }

  @Override
  public void close() {
    plan.close();
  }

  @Override
  public @Nullable Void run() {
    close();
    return null;
  }
}
