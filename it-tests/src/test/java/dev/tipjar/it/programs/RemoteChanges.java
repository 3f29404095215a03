package dev.tipjar.it.programs;

import static dev.tipjar.it.programs.ForeignChanges.CONTRACT_MILLIS;
import static dev.tipjar.it.programs.ForeignChanges.changedPart;
import static dev.tipjar.it.programs.Handles.cachedChannel;
import static dev.tipjar.it.scenario.Outsider.Request.OVERWRITE;
import static dev.tipjar.it.scenario.Outsider.Request.REPLACE;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;

/**
 * Changes made behind a mount that keeps no pages. A program with no agent sees them at once, while
 * the kernel goes on reporting the file's old attributes.
 */
public final class RemoteChanges {

  private RemoteChanges() {}

  @Scenario
  static void aChangeOnTheServerIsSeenAtTheNextOpen(Scene scene) throws Exception {
    cachedChannel(scene).close();
    changeUnseen(scene);
    try (FileChannel channel = FileChannel.open(scene.file())) {
      scene.log("seen", changedPart(channel));
    }
  }

  @Scenario
  static void aChangeOnTheServerIsSeenWithinOneSecond(Scene scene) throws Exception {
    try (FileChannel channel = cachedChannel(scene)) {
      changeUnseen(scene);
      Thread.sleep(CONTRACT_MILLIS);
      scene.log("seen", changedPart(channel));
    }
  }

  @Scenario
  static void aDisclosureDoesNotPutOffTheCheckForAChange(Scene scene) throws Exception {
    try (FileChannel channel = cachedChannel(scene);
        Disclosure plan = Hints.open()) {
      changeUnseen(scene);
      Thread.sleep(CONTRACT_MILLIS);
      plan.range(scene.file(), 0, 1);
      Thread.sleep(100);
      scene.log("seen", changedPart(channel));
    }
  }

  @Scenario
  static void aReplacedFileAndItsSuccessorKeepTheirOwnBytes(Scene scene) throws Exception {
    try (FileChannel old = cachedChannel(scene)) {
      scene.outsider().perform(REPLACE, scene.fileOnServer(0));
      try (FileChannel successor = FileChannel.open(scene.file())) {
        scene.log("at once", changedPart(successor));
        scene.awaitSettled();
        for (int round = 0; round < 5; round++) {
          scene.log("settled", changedPart(successor), changedPart(old));
          Thread.sleep(50);
        }
      }
    }
    try (FileChannel later = cachedChannel(scene)) {
      scene.log("alone", changedPart(later));
    }
  }

  private static void changeUnseen(Scene scene) throws IOException {
    // Reads made the kernel drop the attributes. This makes it keep them again.
    scene.log("size", Files.size(scene.file()));
    scene.outsider().perform(OVERWRITE, scene.fileOnServer(0));
  }
}
