package dev.tipjar.agent.jmx;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.engine.RunningAgent;
import java.lang.management.ManagementFactory;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Registers the beans, and those of devices and sources as they turn up.
 *
 * <p>The agent never creates the platform MBean server, which would cost a quarter of a second and
 * fix the {@code LogManager}. Whoever wants to see a bean must create it, and the beans are
 * registered inside that call. So they are there whenever anyone looks, and free until then.
 */
public final class Beans {
  private static final long LOOK_NANOS = 500_000_000;

  private final RunningAgent agent;
  private final MBeanServer server;
  private final Set<ObjectName> registered = new HashSet<>();

  private Beans(RunningAgent agent, MBeanServer server) {
    this.agent = agent;
    this.server = server;
  }

  /** The platform MBean server, if someone has created it. */
  @SuppressWarnings("LockOnNonEnclosingClassLiteral") // The JDK holds it while it creates one.
  public static @Nullable Object existingServer() throws NoSuchFieldException {
    java.lang.reflect.Field field = ManagementFactory.class.getDeclaredField("platformMBeanServer");
    Unsafe unsafe = Unsafe.getUnsafe();
    synchronized (ManagementFactory.class) {
      return unsafe.getReference(unsafe.staticFieldBase(field), unsafe.staticFieldOffset(field));
    }
  }

  /** Registers the beans, and returns what to call once the engine has loaded. */
  public static Runnable register(RunningAgent agent, Object server) throws JMException {
    Beans beans = new Beans(agent, (MBeanServer) server);
    beans.server.registerMBean(new AgentBean(agent), new ObjectName("dev.tipjar:type=Agent"));
    beans.addNew();
    return () -> AgentThread.create("jmx", beans::follow).start();
  }

  private void follow() {
    try {
      while (!agent.hasFailed()) {
        addNew();
        Thread.interrupted();
        LockSupport.parkNanos(LOOK_NANOS);
      }
    } catch (JMException | RuntimeException e) {
      Log.warn("no more MBeans will be added: " + e);
    }
  }

  private synchronized void addNew() throws JMException {
    for (Group group : Group.in(agent.counters())) {
      ObjectName name = group.objectName();
      if (registered.add(name)) {
        LiveBean bean =
            new LiveBean(Descriptions.of(group.type()), new CounterFields(agent, group));
        server.registerMBean(bean, name);
      }
    }
  }
}
