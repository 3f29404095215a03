package dev.tipjar.it;

import static dev.tipjar.it.harness.Jdk.JDK_17;
import static dev.tipjar.it.harness.Jdk.JDK_21;
import static dev.tipjar.it.harness.Jdk.JDK_25;
import static dev.tipjar.it.scenario.Setting.DEFAULTS;
import static dev.tipjar.it.scenario.Setting.MEMORY_ON_DISK;
import static dev.tipjar.it.scenario.Setting.MEMORY_ON_FUSE;
import static dev.tipjar.it.scenario.Setting.MEMORY_ON_OBJECT_STORE;
import static dev.tipjar.it.scenario.Setting.MEMORY_ON_UNTUNED_FUSE;
import static dev.tipjar.it.scenario.Setting.STRICT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.programs.ChannelReads;
import dev.tipjar.it.programs.Descriptors;
import dev.tipjar.it.programs.FilesAhead;
import dev.tipjar.it.programs.ForeignChanges;
import dev.tipjar.it.programs.Locks;
import dev.tipjar.it.programs.OwnChanges;
import dev.tipjar.it.programs.RandomOperations;
import dev.tipjar.it.programs.RemoteChanges;
import dev.tipjar.it.programs.StreamReads;
import dev.tipjar.it.programs.ThreadedReads;
import dev.tipjar.it.scenario.Suite;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.sqlite.JDBC;

/** A program sees the same with the agent as without. Each variant below costs one fork. */
class TransparencyIT {

  @TestFactory
  List<DynamicNode> bytesPositionsAndExceptions() {
    Path input = new Data().file("input", 300_000).directory().resolve("input");
    return new Suite(StreamReads.class, ChannelReads.class, ThreadedReads.class, Descriptors.class)
        .forksAtOnce(2)
        .everyFork(fork -> fork.input(input))
        .evidence(run -> assertThat(run.stats().count("prefetches")).isPositive())
        .on(JDK_17, DEFAULTS)
        .on(JDK_21, DEFAULTS, "verified", fork -> fork.jvm("-Xverify:all"))
        .on(JDK_25, DEFAULTS)
        .on(JDK_17, MEMORY_ON_DISK, "verified", fork -> fork.jvm("-Xverify:all"))
        .on(JDK_25, MEMORY_ON_DISK, "verified", fork -> fork.jvm("-Xverify:all"))
        .on(JDK_25, STRICT)
        .tests();
  }

  @TestFactory
  List<DynamicNode> consistencyContract() {
    return new Suite(OwnChanges.class, ForeignChanges.class)
        .forksAtOnce(3)
        .on(JDK_17, MEMORY_ON_DISK)
        .on(JDK_21, MEMORY_ON_DISK)
        .on(JDK_25, MEMORY_ON_DISK)
        .on(JDK_25, MEMORY_ON_FUSE)
        .on(JDK_17, MEMORY_ON_UNTUNED_FUSE)
        .on(JDK_17, DEFAULTS)
        .tests();
  }

  @TestFactory
  List<DynamicNode> changesOnTheServer() {
    return new Suite(RemoteChanges.class).forksAtOnce(2).on(JDK_17, MEMORY_ON_OBJECT_STORE).tests();
  }

  @TestFactory
  List<DynamicNode> locksAndFilesOpenedAhead() {
    return new Suite(FilesAhead.class, Locks.class)
        .forksAtOnce(3)
        .everyFork(fork -> fork.library(JDBC.class).jvm("--enable-native-access=ALL-UNNAMED"))
        .evidence(run -> assertThat(run.stats().count("filesOpenedAhead")).isPositive())
        .on(JDK_17, DEFAULTS)
        .on(JDK_21, DEFAULTS)
        .on(JDK_25, DEFAULTS, "from the first read", fork -> fork.agent("slow=0"))
        .tests();
  }

  @TestFactory
  List<DynamicNode> randomOperations() {
    return new Suite(RandomOperations.class)
        .forksAtOnce(2)
        .on(JDK_17, MEMORY_ON_DISK, "evicting", TransparencyIT::smallCache)
        .on(JDK_25, MEMORY_ON_FUSE, "evicting", TransparencyIT::smallCache)
        .on(JDK_21, MEMORY_ON_DISK)
        .on(JDK_25, MEMORY_ON_DISK, "8k blocks", fork -> fork.agent("block=8k"))
        .on(JDK_17, DEFAULTS)
        .tests();
  }

  private static Fork smallCache(Fork fork) {
    return fork.agent("cache=1m");
  }
}
