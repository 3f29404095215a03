package dev.tipjar.agent.jfr;

import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

@Name("dev.tipjar.Prefetch")
@Label("Prefetch")
@Category("tipjar")
@Description("The agent read ahead of the application")
@StackTrace(false)
final class PrefetchEvent extends Event implements Runnable {
  @Label("Path")
  String path = "";

  @Label("Offset")
  long offset;

  @Label("Bytes")
  @DataAmount
  int bytes;

  @Label("Hint Source")
  String source = "";

  @Label("Device")
  String device = "";

  /** Ends it. */
  @Override
  public void run() {
    commit();
  }
}
