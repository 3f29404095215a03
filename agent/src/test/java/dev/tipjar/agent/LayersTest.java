package dev.tipjar.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Which package may use which, as docs/architecture.md describes it. */
class LayersTest {
  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.tipjar.(**)").should().beFreeOfCycles().check(ProductClasses.ALL);
  }

  @Test
  void eachModuleUsesOnlyThoseBelowIt() {
    eachUsesNoneAfterIt("dev.tipjar.", List.of("cache..", "inference..", "cli..", "agent.."));
  }

  @Test
  void theCachesPartsUseOnlyThoseBelowThem() {
    eachUsesNoneAfterIt(
        "dev.tipjar.cache.",
        List.of(
            "memory",
            "threads",
            "estimate",
            "device",
            "store",
            "event",
            "io",
            "hints",
            "plan",
            "strategy"));
  }

  @Test
  void theAgentsPartsUseOnlyThoseBelowThem() {
    eachUsesNoneAfterIt(
        "dev.tipjar.agent.",
        List.of("bridge", "patch", "os", "base", "intercept", "files", "speculation", "engine"));
  }

  private static void eachUsesNoneAfterIt(String prefix, List<String> bottomUp) {
    for (int i = 0; i < bottomUp.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage(prefix + bottomUp.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              bottomUp.stream().skip(i + 1).map(name -> prefix + name).toArray(String[]::new))
          .check(ProductClasses.ALL);
    }
  }
}
