package dev.tipjar.agent.engine;

import dev.tipjar.agent.options.BadOptionException;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.os.ThisProcess;
import dev.tipjar.cache.store.Settings;
import jdk.internal.misc.VM;
import org.jspecify.annotations.Nullable;

/** The cache's budget as an operator sees and changes it, whether or not the engine has loaded. */
public final class Capacity {
  private static final Limits LIMITS =
      new Limits(
          Runtime.getRuntime().maxMemory(), VM.maxDirectMemory(), ThisProcess.memoryLimitBytes());

  private Capacity() {}

  /** The budget, in whole blocks, that the options give. */
  public static long of(Options options, @Nullable PrefetchEngine engine) {
    int block = blockBytes(options, engine);
    long bytes = Math.min(LIMITS.wantedCapacity(options), LIMITS.largestCapacity(block));
    return Math.max(Settings.MIN_BLOCKS, bytes / block) * block;
  }

  /** Throws {@link BadOptionException} for a size that the cache could not take. */
  public static void check(Options options, @Nullable PrefetchEngine engine) {
    int block = blockBytes(options, engine);
    long least = (long) Settings.MIN_BLOCKS * block;
    long most = LIMITS.largestCapacity(block);
    long wanted = LIMITS.wantedCapacity(options);
    if (options.isSet(Option.CACHE) && (wanted < least || wanted > most)) {
      throw new BadOptionException(
          "bad option cache="
              + options.get(Option.CACHE)
              + ": with this heap and blocks of "
              + block
              + " bytes it must be from "
              + (least >> 10)
              + "k to "
              + (most >> 10)
              + "k");
    }
  }

  private static int blockBytes(Options options, @Nullable PrefetchEngine engine) {
    return engine == null ? LIMITS.blockBytes(options) : engine.cache().blockBytes();
  }
}
