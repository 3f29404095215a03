package dev.tipjar.agent;

import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.boot.Premain;
import dev.tipjar.agent.options.BadOptionException;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.patch.JavaBase;
import java.io.File;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;

/** The first class in the private loader: checks the options and the platform, then starts. */
public final class Agent {
  private Agent() {}

  /** Starts the agent, or says in one line why not. Returns how it went, and the reason. */
  public static String start(String argument, Instrumentation instrumentation, boolean attached)
      throws UnmodifiableClassException, InstantiationException {
    Options options;
    try {
      options = Options.parse(argument, System.getProperties(), System.getenv());
    } catch (BadOptionException e) {
      Log.error(e.getMessage() + ". Running without the agent.", null);
      return Premain.REFUSED + e.getMessage();
    }
    Log.setLevel(options.get(Option.LOG));
    if (!"64".equals(System.getProperty("sun.arch.data.model", "64"))
        || !new File("/proc/self/mountinfo").exists()) {
      Log.error("off, because it needs a 64-bit JVM on Linux, with /proc", null);
      return Premain.FAILED + "it needs a 64-bit JVM on Linux, with /proc";
    }
    JavaBase.open(instrumentation);
    // By name, since no class that mentions the bridge can be linked before this.
    JavaBase.define("dev.tipjar.agent.bridge.Bridge");
    Lifecycle agent = new Lifecycle(options, instrumentation);
    agent.start(attached);
    return agent.hasFailed()
        ? Premain.FAILED + "see that program's standard error"
        : Premain.STARTED;
  }
}
