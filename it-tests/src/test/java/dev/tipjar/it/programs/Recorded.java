package dev.tipjar.it.programs;

import java.nio.file.Path;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;

/** Reads during a flight recording, whose start retransforms the hooked classes on JDK 17. */
public final class Recorded {

  private Recorded() {}

  /** Takes a file name. */
  public static void main(String[] arguments) throws Exception {
    Path dump = Path.of("recording.jfr");
    try (Recording recording = new Recording()) {
      recording.enable("jdk.FileRead").withoutThreshold().withoutStackTrace();
      recording.start();
      System.out.println(Strider.checksum(arguments[0]));
      recording.stop();
      recording.dump(dump);
    }
    long reads =
        RecordingFile.readAllEvents(dump).stream()
            .filter(event -> event.getEventType().getName().equals("jdk.FileRead"))
            .filter(event -> arguments[0].equals(event.getString("path")))
            .count();
    System.out.println(reads + " reads recorded");
  }
}
