package dev.tipjar.agent.profile;

import dev.tipjar.agent.base.AtExit;
import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.engine.RunningAgent;
import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Values;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.inference.profile.Profiler;
import java.io.File;

/**
 * Reads the profile as the JVM starts and writes it as the JVM exits.
 *
 * <p>The program waits for the engine here, where it would otherwise load at the first slow reads.
 * Those reads would be missing from the recording, and a different number of them in each run.
 */
public final class Learning implements Profiler.Host {
  private Learning() {}

  /** Returns once the profile's first hints are given, or the agent is off. */
  public static void start(RunningAgent agent) {
    agent.startEngine();
    File file = Values.file(agent.options().get(Option.PROFILE));
    String command = System.getProperty("sun.java.command", "");
    Profiler profiler =
        new Profiler(file, command, Runtime.getRuntime().maxMemory(), new Learning());
    PrefetchEngine engine = agent.awaitEngine();
    if (engine == null) {
      return;
    }
    engine.speculation().assume(profiler.sites());
    profiler.start(engine.cache(), engine.history());
    Runnable save =
        new Runnable() {
          @Override
          public void run() {
            try {
              // After a failure the recording has an arbitrary end.
              if (!agent.hasFailed()) {
                profiler.save(engine.speculation().verdicts());
              }
            } catch (RuntimeException | VirtualMachineError e) {
              Log.warn("profile " + file + " could not be written: " + e);
            }
          }
        };
    AtExit.write(file.getPath(), save);
  }

  @Override
  public String pathOf(CachedFile file) {
    return ((FileState) file.source()).path();
  }

  @Override
  public void warn(String message) {
    Log.warn(message);
  }
}
