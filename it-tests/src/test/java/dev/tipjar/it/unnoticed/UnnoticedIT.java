package dev.tipjar.it.unnoticed;

import static dev.tipjar.it.harness.Jdk.JDK_17;
import static dev.tipjar.it.harness.Jdk.JDK_21;
import static dev.tipjar.it.harness.Jdk.JDK_25;
import static dev.tipjar.it.scenario.Setting.DEFAULTS;
import static dev.tipjar.it.scenario.Setting.MEMORY_ON_DISK;
import static dev.tipjar.it.scenario.Setting.STRICT;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.scenario.Suite;
import java.util.List;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/** Each scenario of this package leaves the transcript that it leaves without the agent. */
class UnnoticedIT {
  @TestFactory
  List<DynamicNode> overflows() {
    return overflowSuite()
        .on(JDK_17, MEMORY_ON_DISK, "", UnnoticedIT::smallCache)
        .on(JDK_17, STRICT, "before the engine loads", UnnoticedIT::neverSlow)
        .on(JDK_21, MEMORY_ON_DISK, "traced", fork -> smallCache(fork).agent("trace=trace"))
        .tests();
  }

  @TestFactory
  List<DynamicNode> cancellationsFinalizersAndMappings() {
    return otherSuite()
        .on(JDK_17, MEMORY_ON_DISK, "", UnnoticedIT::smallCache)
        .on(JDK_21, DEFAULTS)
        .tests();
  }

  @TestFactory
  @Tag("soak")
  List<DynamicNode> overflowsInMoreSettings() {
    return overflowSuite()
        .on(JDK_25, MEMORY_ON_DISK, "", UnnoticedIT::smallCache)
        .on(JDK_25, STRICT, "before the engine loads", UnnoticedIT::neverSlow)
        .on(JDK_25, DEFAULTS)
        .on(JDK_17, MEMORY_ON_DISK, "interpreted", fork -> smallCache(fork).jvm("-Xint"))
        .tests();
  }

  @TestFactory
  @Tag("soak")
  List<DynamicNode> theOthersInMoreSettings() {
    return otherSuite().on(JDK_25, MEMORY_ON_DISK).on(JDK_17, DEFAULTS).tests();
  }

  private static Suite overflowSuite() {
    return new Suite(Overflows.class, DisclosedOverflows.class)
        .forksAtOnce(3)
        .everyFork(UnnoticedIT::nearTheEndOfTheStack);
  }

  private static Suite otherSuite() {
    return new Suite(Cancellations.class, Finalizers.class, Mappings.class).forksAtOnce(4);
  }

  /** The JVM prints that line, under any agent, when a class loads with no stack left. */
  private static Fork nearTheEndOfTheStack(Fork fork) {
    return fork.jvm(Depths.JVM_OPTIONS)
        // A hook that is still interpreted needs more stack than the native before it did.
        .jvm("-XX:CompileCommand=exclude,dev.tipjar.agent.*::after*")
        .jvm("-Djdk.virtualThreadScheduler.parallelism=1")
        .ignoringLines("*** java.lang.instrument ASSERTION FAILED");
  }

  private static Fork smallCache(Fork fork) {
    return fork.agent("cache=1m");
  }

  private static Fork neverSlow(Fork fork) {
    return fork.onLocalDisk().agent("slow=100000000");
  }
}
