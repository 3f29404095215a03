package dev.tipjar.agent.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import dev.tipjar.agent.ProductClasses;
import dev.tipjar.agent.intercept.Interceptor;
import dev.tipjar.cache.BlockCache;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The directive names classes in strings, which no compiler checks when one is moved. */
class CompilerBudgetTest {
  private static final List<String> CLASSES =
      ProductClasses.ALL.stream().map(JavaClass::getName).toList();

  @Test
  void everyPatternMatchesAClass() {
    assertThat(CompilerBudget.QUICK_ONLY)
        .allMatch(pattern -> CLASSES.stream().anyMatch(name -> matches(pattern, name)));
  }

  @Test
  void thePathOfAHitIsLeftToTheOptimisingCompiler() {
    List<String> hitPath =
        List.of(
            Interceptor.class.getName(),
            OpenFile.class.getName(),
            Window.class.getName(),
            BlockCache.class.getName(),
            "dev.tipjar.cache.Reader",
            "dev.tipjar.cache.store.Block",
            "dev.tipjar.cache.store.BlockTable");
    assertThat(CLASSES).containsAll(hitPath);
    assertThat(hitPath)
        .noneMatch(
            name -> CompilerBudget.QUICK_ONLY.stream().anyMatch(pattern -> matches(pattern, name)));
  }

  private static boolean matches(String pattern, String className) {
    String prefix = "dev.tipjar." + pattern.replace('/', '.').replace("*", "");
    return pattern.endsWith("*") ? className.startsWith(prefix) : className.equals(prefix);
  }
}
