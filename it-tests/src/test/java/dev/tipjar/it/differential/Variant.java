package dev.tipjar.it.differential;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import java.time.Duration;

/** One way to meet the agent. The run without it is on the same kind of mount, with no delay. */
record Variant(Jdk jdk, Mount mount, String options) {
  /** Where the files are. */
  enum Mount {
    DISK("", Surroundings.PagesKept.ALWAYS),
    FUSE_WITH_PAGES("nas", Surroundings.PagesKept.ALWAYS),
    FUSE_WITHOUT_PAGES("object", Surroundings.PagesKept.NEVER),
    UNTUNED_FUSE("libfuse", Surroundings.PagesKept.UNTIL_THE_NEXT_OPEN);

    private final String profile;
    private final Surroundings.PagesKept pagesKept;

    Mount(String profile, Surroundings.PagesKept pagesKept) {
      this.profile = profile;
      this.pagesKept = pagesKept;
    }
  }

  private static final String SLOW = ",rtt_us=1000,meta_us=200";
  private static final String QUICK = ",rtt_us=0,meta_us=0,mb_per_s=10000";

  /**
   * Makes the files of some seeds now, so that they settle, and returns the fork to run on them.
   */
  Fork prepare(boolean withAgent, long firstSeed, int seeds) {
    Data data =
        new Data()
            .with(
                root -> {
                  for (long seed = firstSeed; seed < firstSeed + seeds; seed++) {
                    new Workspace(root, seed).create();
                  }
                });
    Fork fork =
        Fork.of(
                jdk,
                Programs.class,
                "{}",
                data.directory().toString(),
                mount.pagesKept.name(),
                "" + firstSeed,
                "" + seeds)
            // Otherwise the messages of exceptions depend on what has been compiled.
            .jvm("-XX:-OmitStackTraceInFastThrow")
            // Thousands of overflows would each record a thousand frames.
            .jvm("-XX:MaxJavaStackTraceDepth=40", "-XX:+UseSerialGC")
            .lasting(Duration.ofSeconds(5L * seeds))
            .jvm("-Dpatience=" + Long.getLong("differential.patience", 60));
    if (mount == Mount.DISK) {
      fork.onLocalDisk(data);
    } else {
      fork.onSlow(mount.profile + (withAgent ? SLOW : QUICK), data);
    }
    if (!withAgent) {
      return fork;
    }
    return options.isEmpty() ? fork.agent() : fork.agent(options);
  }

  /** Whether the JVM's cache may answer reads. */
  boolean answersFromMemory() {
    return !options.contains("consistency=strict");
  }

  @Override
  public String toString() {
    return jdk + " " + mount + " " + (options.isEmpty() ? "defaults" : options);
  }
}
