package dev.tipjar.it.unnoticed;

import dev.tipjar.Discloses;
import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.FileInputStream;
import java.nio.file.Path;

/** As {@link Overflows}, for hints. A class of its own, since loading it loads the engine. */
final class DisclosedOverflows {
  private DisclosedOverflows() {}

  @Scenario
  static void hintsAtEveryDepth(Scene scene) throws Exception {
    Path file = scene.file();
    Depths.each(
        depth -> {
          depth.attempt(() -> disclosing(file));
          Disclosure plan = Hints.open();
          depth.attempt(
              () -> {
                plan.file(file);
                return 0;
              });
          depth.attempt(
              () -> {
                plan.close();
                return 0;
              });
        });
    scene.cached(new FileInputStream(file.toFile())).close();
  }

  @Discloses(files = "$0")
  private static long disclosing(Path file) {
    return 0;
  }
}
