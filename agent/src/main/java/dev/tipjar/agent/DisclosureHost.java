package dev.tipjar.agent;

import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.base.Privileged;
import dev.tipjar.agent.disclosure.Disclosures;
import dev.tipjar.agent.disclosure.Host;
import dev.tipjar.agent.disclosure.LoadedClasses;
import dev.tipjar.agent.engine.Plan;
import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.observe.Carrier;
import dev.tipjar.agent.patch.JavaBase;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Joins {@code @Discloses} and {@code Hints} to the running agent. */
final class DisclosureHost implements Host {
  private final Lifecycle lifecycle;

  private DisclosureHost(Lifecycle lifecycle) {
    this.lifecycle = lifecycle;
  }

  static void install(Lifecycle lifecycle, boolean attached) {
    Class<?> gateway = JavaBase.define(Disclosures.GATEWAY_NAME);
    // Able to retransform, like the patcher: the JVM then copies each class once for both.
    lifecycle
        .instrumentation()
        .addTransformer(Disclosures.connect(gateway, new DisclosureHost(lifecycle)), true);
    if (attached) {
      LoadedClasses.weave(lifecycle.instrumentation(), new DisclosureHost(lifecycle));
    }
  }

  @Override
  public void startEngine() {
    lifecycle.startEngine();
  }

  @Override
  public @Nullable Plan openPlan() {
    Carrier.pin();
    try {
      PrefetchEngine engine = lifecycle.awaitEngine();
      return engine == null ? null : new HostedPlan(engine.openPlan());
    } finally {
      Carrier.unpin();
    }
  }

  @Override
  public void closeByDeputy(Plan plan) {
    Objects.requireNonNull(lifecycle.deputy()).perform((HostedPlan) plan);
  }

  @Override
  public void speculateFromHere() {
    Carrier.pin();
    try {
      PrefetchEngine engine = lifecycle.awaitEngine();
      if (engine != null) {
        new Privileged<@Nullable Void>() {
          @Override
          public @Nullable Void run() {
            engine.speculation().speculateFromMarkedMethod();
            return null;
          }
        }.call();
      }
    } finally {
      Carrier.unpin();
    }
  }

  @Override
  public void warn(String message) {
    Log.warn(message);
  }

  @Override
  public void fail(Throwable fault) {
    lifecycle.fail(fault);
  }
}
