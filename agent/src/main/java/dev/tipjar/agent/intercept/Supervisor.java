package dev.tipjar.agent.intercept;

/** What the hooks need from the agent around them. Any thread may call it. */
public interface Supervisor {
  /** Starts loading the engine, unless that has been done, and does not wait for it. */
  void startEngine();

  /** Switches the agent off for good, and says so once. Never throws. */
  void fail(Throwable fault);

  /** The platform MBean server has been created. */
  default void managing(Object server) {}

  /** The Flight Recorder has been created. */
  default void recording() {}

  /** A virtual thread is about to run. Never throws. */
  default void carrying() {}
}
