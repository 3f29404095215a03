package dev.tipjar.it.contract;

import static dev.tipjar.it.contract.Reading.FILES;
import static dev.tipjar.it.contract.Reading.READ_FIRST;
import static dev.tipjar.it.contract.Reading.SMALL_BYTES;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;

/** Under {@code consistency=strict} not even a quiet directory is at risk. */
public final class Strict {
  private Strict() {}

  @Scenario(files = FILES, bytes = SMALL_BYTES)
  static void disclosedFilesAreStillReadAhead(Scene scene) throws Exception {
    try (Disclosure plan = Hints.open()) {
      Agent.Counter openedAhead = Agent.watch("filesOpenedAhead");
      for (int index = 0; index < FILES; index++) {
        plan.file(scene.file(index));
      }
      Reading.inOrder(scene, FILES, scene::file);
      scene.check("files are opened ahead", openedAhead.rises());
    }
  }

  @Scenario(files = FILES, bytes = SMALL_BYTES)
  static void noUndisclosedFileIsTouchedBeforeTheProgramTouchesIt(Scene scene) throws Exception {
    scene.log("listed", scene.directory().toFile().list().length);
    Reading.inOrder(scene, READ_FIRST, scene::file);
    Agent.awaitRest();

    scene.log("files touched ahead", Reading.touchedAmongTheRest(scene, scene::file));
    Reading.fillTheRest(scene, scene::fileOnServer);
    scene.log("rewritten files that are read old", Reading.oldAmongTheRest(scene::file));
  }
}
