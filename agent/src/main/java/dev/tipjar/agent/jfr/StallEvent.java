package dev.tipjar.agent.jfr;

import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;

@Name("dev.tipjar.Stall")
@Label("Read Stall")
@Category("tipjar")
@Description("A read by the application waited for storage")
final class StallEvent extends Event {
  @Label("Path")
  String path = "";

  @Label("Offset")
  long offset;

  @Label("Bytes Read")
  @DataAmount
  int bytes;

  @Label("Late")
  @Description("Whether a prefetch was under way; otherwise nobody had foreseen the read")
  boolean late;
}
