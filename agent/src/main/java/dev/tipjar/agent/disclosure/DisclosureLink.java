package dev.tipjar.agent.disclosure;

import dev.tipjar.agent.intercept.EngineEntry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The agent's end of {@link Gateway}, which can know it only by the JDK's interfaces. Application
 * threads call it, and nothing that goes wrong here reaches them.
 */
final class DisclosureLink
    implements Supplier<Object>, Function<Object[], @Nullable Object>, Runnable {

  /** Each class holds its own sites, so they go when it is unloaded. */
  private static final class Sites extends ClassValue<Map<String, Site>> {
    static final Sites OF_CLASS = new Sites();

    @Override
    protected Map<String, Site> computeValue(Class<?> owner) {
      return new ConcurrentHashMap<>();
    }
  }

  private final Host host;
  private final Warnings warnings;

  DisclosureLink(Host host, Warnings warnings) {
    this.host = host;
    this.warnings = warnings;
  }

  /** {@code Hints.open()} was called. */
  @Override
  public Object get() {
    // Hints takes anything that is no plan to mean that the agent is off.
    return EngineEntry.isSafe() ? GuardedPlan.open(host) : new Object();
  }

  /** A woven method was entered. The array holds the parameters of {@link Gateway#enter}. */
  @Override
  public @Nullable Object apply(Object[] call) {
    if (!EngineEntry.isSafe()) {
      return null;
    }
    try {
      Site site = site((Class<?>) call[0], (String) call[1]);
      Reads reads = site.evaluate(call[2], (Object[]) call[3], warnings);
      if (reads == null) {
        return null;
      }
      GuardedPlan plan = GuardedPlan.open(host);
      plan.addAll(reads);
      return plan;
    } catch (VirtualMachineError shortOfStackOrHeap) {
      return null; // The application's own trouble, which it will meet or survive by itself.
    } catch (MalformedException | RuntimeException | LinkageError fault) {
      host.fail(fault);
      return null;
    }
  }

  /** A method with a bare annotation was entered. */
  @Override
  public void run() {
    try {
      if (EngineEntry.isSafe()) {
        host.speculateFromHere();
      }
    } catch (RuntimeException | Error fault) {
      GuardedPlan.report(host, fault);
    }
  }

  private Site site(Class<?> owner, String encoded) throws MalformedException {
    Map<String, Site> sites = Sites.OF_CLASS.get(owner);
    Site site = sites.get(encoded);
    if (site == null) {
      // A benign race: two threads may each make an equal site.
      site = new Site(owner, Declaration.decode(encoded));
      sites.put(encoded, site);
    }
    return site;
  }
}
