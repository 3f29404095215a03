package dev.tipjar.it.ops;

import static dev.tipjar.it.harness.Waiting.await;
import static dev.tipjar.it.ops.LiveJvm.bean;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Run;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.LogManager;
import javax.management.AttributeNotFoundException;
import javax.management.InvalidAttributeValueException;
import javax.management.JMX;
import javax.management.MBeanAttributeInfo;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

class JmxIT {
  /** A client's own view of the cache. */
  public interface CacheMXBean {
    long getCapacityBytes();

    void setCapacityBytes(long bytes);

    long getUsedBytes();
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void everyByteStaysRightWhileSettingsChangeUnderRunningReads(Jdk jdk) throws Exception {
    Path input = Inputs.settled("input");
    try (LiveJvm jvm = LiveJvm.withAgent(jdk, Fork.CACHE_EVERYTHING)) {
      jvm.tell("churn", input);
      CacheMXBean cache = JMX.newMXBeanProxy(jvm.jmx(), bean("Cache"), CacheMXBean.class);
      await("the cache fills", () -> cache.getUsedBytes() > 1 << 20);
      cache.setCapacityBytes(128 << 10);
      await("the cache shrinks", () -> cache.getUsedBytes() <= 128 << 10);
      cache.setCapacityBytes(8 << 20);
      await("the cache grows", () -> cache.getUsedBytes() > 1 << 20);
      assertThat(cache.getCapacityBytes()).isEqualTo(8 << 20);

      List<String> policies = List.of("aggressive", "conservative", "forestall", "tip");
      for (int round = 0; round < 12; round++) {
        jvm.set("Agent", "Enabled", false);
        jvm.set("Agent", "Policy", policies.get(round % 4));
        jvm.set("Agent", "PpmOrder", 1 + round % 3);
        jvm.set("Agent", "Depth", Integer.toString(1 + round));
        jvm.set("Agent", "SpeculationBudget", 10 + round);
        jvm.set("Agent", "Enabled", true);
        jvm.set("Source,name=speculation", "Enabled", round % 3 == 0);
        assertThat(jvm.get("Agent", "Speculate")).isEqualTo(round % 3 == 0);
        jvm.set("Source,name=streams", "Enabled", round % 2 == 1);
        assertThat(jvm.get("Agent", "Streams")).isEqualTo(round % 2 == 1 ? "on-hit" : "off");
        long served = jvm.counter("ServedBytes");
        await("the cache answers again", () -> jvm.counter("ServedBytes") > served);
      }

      assertThat(Long.parseLong(jvm.tell("stop"))).isPositive();
      await("a device shows", () -> !jvm.jmx().queryNames(bean("Device,*"), null).isEmpty());
      for (ObjectName name : jvm.jmx().queryNames(new ObjectName("dev.tipjar:*"), null)) {
        for (MBeanAttributeInfo attribute : jvm.jmx().getMBeanInfo(name).getAttributes()) {
          assertThat(attribute.getDescription()).endsWith(".");
          assertThat(jvm.jmx().getAttribute(name, attribute.getName())).isNotNull();
        }
      }
      assertThat(jvm.finish()).isZero();
      assertThat(jvm.stderr()).isEmpty();
    }
  }

  @Test
  void aPauseKeepsThePositionAndSeesWhatIsWrittenMeanwhile() throws Exception {
    Path file = Inputs.spare();
    byte[] bytes = Files.readAllBytes(file);
    try (LiveJvm jvm = LiveJvm.withAgent(Jdk.JDK_17, Fork.CACHE_EVERYTHING)) {
      jvm.jmx();
      jvm.tell("open", "reader", file, "r");
      await(
          "the cache answers",
          () -> !jvm.tell("scan", "reader").isEmpty() && jvm.counter("ServedBytes") > 0);
      jvm.tell("seek", "reader", 100);
      for (int at = 100; at < 103; at++) {
        assertThat(jvm.tell("byte", "reader")).isEqualTo("" + (bytes[at] & 0xFF));
      }

      jvm.set("Agent", "Enabled", false);
      assertThat(jvm.get("Agent", "State")).isEqualTo("paused");
      await("the cache empties", () -> jvm.counter("UsedBytes") <= 8 * 4096);
      long reads = jvm.counter("Reads");
      assertThat(jvm.tell("byte", "reader")).isEqualTo("" + (bytes[103] & 0xFF));
      assertThat(jvm.tell("scan", "reader")).isEqualTo(Inputs.checksum(file));
      assertThat(jvm.counter("Reads")).isEqualTo(reads);
      jvm.tell("open", "writer", file, "rw");

      jvm.set("Agent", "Enabled", true);
      long served = jvm.counter("ServedBytes");
      for (int value = 0; value < 3; value++) {
        jvm.tell("write", "writer", ~bytes[value]);
        assertThat(jvm.tell("scan", "reader")).isEqualTo(Inputs.checksum(file));
      }
      assertThat(jvm.counter("Reads")).isGreaterThan(reads);
      // Only the few bytes that were answered before the pause may be reported late.
      assertThat(jvm.counter("ServedBytes") - served).isLessThan(4);
    }
  }

  @Test
  void aBadValueIsRefusedWithItsReasonEvenBeforeTheEngineLoads() throws Exception {
    try (LiveJvm jvm = LiveJvm.withAgent(Jdk.JDK_17, "cache=16m,slow=100000000")) {
      assertThat(jvm.get("Agent", "State")).isEqualTo("watching");
      assertThatThrownBy(() -> jvm.set("Agent", "Policy", "agressive"))
          .isInstanceOf(InvalidAttributeValueException.class)
          .hasMessageContaining("the nearest is aggressive");
      assertThatThrownBy(() -> jvm.set("Cache", "CapacityBytes", -1L))
          .hasMessageContaining("a size is a whole number");
      assertThatThrownBy(() -> jvm.set("Cache", "CapacityBytes", 1L << 40))
          .hasMessageContaining("with this heap");
      assertThatThrownBy(() -> jvm.set("Agent", "PpmOrder", 9)).hasMessageContaining("1, 2, 3");
      assertThatThrownBy(() -> jvm.set("Agent", "Consistency", "open"))
          .isInstanceOf(AttributeNotFoundException.class);

      assertThat(jvm.get("Agent", "Policy")).isEqualTo("tip");
      assertThat(jvm.get("Agent", "PpmOrder")).isEqualTo(3);
      assertThat(jvm.counter("CapacityBytes")).isEqualTo(16 << 20);
      jvm.set("Agent", "Log", "info");
      assertThat(jvm.stderr()).contains("set log=info");
    }
  }

  /** The manager that {@link SetsItsLogManager} asks for. */
  public static final class OwnManager extends LogManager {}

  static final class SetsItsLogManager {
    public static void main(String[] arguments) throws Exception {
      Files.readAllBytes(Path.of(arguments[0]));
      System.out.println("MARK");
      System.setProperty("java.util.logging.manager", OwnManager.class.getName());
      System.out.println(LogManager.getLogManager().getClass().getSimpleName());
      ObjectName cache = new ObjectName("dev.tipjar:type=Cache");
      System.out.println("beans " + ManagementFactory.getPlatformMBeanServer().isRegistered(cache));
    }
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void nothingLoadsUntilTheProgramAsksForTheServerAndThenTheBeansAreThere(Jdk jdk) {
    Run run =
        Fork.of(jdk, SetsItsLogManager.class, "{}/input")
            .onLocalDisk(Inputs.DATA)
            .agent(Fork.CACHE_EVERYTHING)
            .jvm(LiveJvm.QUICK)
            .jvm("-Xlog:class+load:stdout:none")
            .run()
            .assertClean();

    assertThat(run.stdout().lines()).contains("MARK", "OwnManager", "beans true");
    assertThat(run.stdout().lines().takeWhile(line -> !line.equals("MARK")))
        .anyMatch(line -> line.startsWith("dev.tipjar.agent.engine.PrefetchEngine "))
        .noneMatch(
            line ->
                line.matches(
                    "(javax\\.management\\.MBeanServerFactory|java\\.util\\.logging|jdk\\.jfr|picocli"
                        + "|dev\\.tipjar\\.agent\\.(jmx|jfr|trace|observe|Controls))\\b.*"));
  }
}
