package dev.tipjar.it.contract;

import static dev.tipjar.it.contract.Reading.FILES;
import static dev.tipjar.it.contract.Reading.READ_FIRST;
import static dev.tipjar.it.contract.Reading.SMALL_BYTES;

import dev.tipjar.it.scenario.Outsider;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.nio.file.Files;

/** What the agent leaves behind on a mount that keeps pages, and attributes for a minute. */
public final class LongCachedAttributes {
  /** The contract's two seconds, and time for the agent's timer. */
  private static final long UNUSED_MILLIS = 2_600;

  private LongCachedAttributes() {}

  @Scenario(files = FILES, bytes = SMALL_BYTES)
  static void aFileThatWasReadAheadInVainKeepsNoOldSize(Scene scene) throws Exception {
    scene.outsider().start();
    Reading.firstFiles(scene);
    scene.outsider().perform(Outsider.Request.APPEND, scene.fileOnServer(READ_FIRST));
    Agent.pause(UNUSED_MILLIS);
    Agent.awaitRest();
    scene.log("bytes", Files.readAllBytes(scene.file(READ_FIRST)).length);
  }
}
