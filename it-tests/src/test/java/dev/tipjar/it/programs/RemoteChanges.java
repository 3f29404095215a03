package dev.tipjar.it.programs;

import static dev.tipjar.it.programs.ForeignChanges.CONTRACT_MILLIS;
import static dev.tipjar.it.programs.ForeignChanges.changedPart;
import static dev.tipjar.it.programs.Handles.cachedChannel;
import static dev.tipjar.it.scenario.Outsider.Request.OVERWRITE;

import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.nio.channels.FileChannel;

/**
 * Changes made behind a mount that keeps no pages. A program with no agent sees them at once, while
 * the kernel goes on reporting the file's old attributes.
 */
public final class RemoteChanges {

  private RemoteChanges() {}

  @Scenario
  static void aChangeOnTheServerIsSeenAtTheNextOpen(Scene scene) throws Exception {
    cachedChannel(scene).close();
    scene.outsider().perform(OVERWRITE, scene.fileOnServer(0));
    try (FileChannel channel = FileChannel.open(scene.file())) {
      scene.log("seen", changedPart(channel));
    }
  }

  @Scenario
  static void aChangeOnTheServerIsSeenWithinOneSecond(Scene scene) throws Exception {
    try (FileChannel channel = cachedChannel(scene)) {
      scene.outsider().perform(OVERWRITE, scene.fileOnServer(0));
      Thread.sleep(CONTRACT_MILLIS);
      scene.log("seen", changedPart(channel));
    }
  }
}
