package dev.tipjar.it.nfs;

import java.io.RandomAccessFile;
import java.util.regex.Pattern;

/** The JVM under test. It runs the checks of one setting, and prints a line for each. */
public final class Program {
  private static final int WARM_UP_RECORDS = 200;

  private Program() {}

  /** Takes the setting, and a regular expression that finds the checks to run. */
  public static void main(String[] arguments) throws Exception {
    Setting setting = Setting.valueOf(arguments[0]);
    if (setting != Setting.PLAIN) {
      loadEngine(setting);
    }
    for (Check.Case each : Check.selected(setting, Pattern.compile(arguments[1]))) {
      try {
        String figures = each.run();
        System.out.println(Runner.PASSED + each + (figures.isEmpty() ? "" : ": " + figures));
      } catch (AssertionError e) {
        System.out.println(Runner.FAILED + each + ": " + e.getMessage());
      } catch (Exception e) {
        System.out.println(Runner.FAILED + each + ": " + e);
      }
    }
  }

  /** The agent only watches until reads have been slow, and no check should pass on that. */
  private static void loadEngine(Setting setting) throws Exception {
    Scene scene = new Scene(setting, Mount.V3, "warm-up");
    try (RandomAccessFile table = scene.openNewTable(WARM_UP_RECORDS)) {
      for (int i = 0; i < WARM_UP_RECORDS; i++) {
        Contents.readRecord(table, i);
      }
    }
  }
}
