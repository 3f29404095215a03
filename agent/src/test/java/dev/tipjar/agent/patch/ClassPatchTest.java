package dev.tipjar.agent.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.agent.patch.Hook.Place;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicVerifier;

class ClassPatchTest {
  @Test
  void everyRequiredHookFindsItsPlaceAndVerifies() throws IOException, AnalyzerException {
    List<Hook> hooks =
        Stream.concat(HookTable.HOOKS.stream(), HookTable.LATE_HOOKS.stream()).toList();
    List<Hook> matched = new ArrayList<>();
    for (String owner :
        hooks.stream().flatMap(hook -> Stream.of(hook.owners().split(" "))).distinct().toList()) {
      byte[] original = jdkClass(owner);
      if (original != null) {
        ClassPatch patch =
            new ClassPatch(owner, hooks.stream().filter(h -> h.isIn(owner)).toList());
        ClassNode patched = new ClassNode();
        new ClassReader(patch.apply(original)).accept(patched, 0);
        for (MethodNode method : patched.methods) {
          new Analyzer<>(new BasicVerifier()).analyze(owner, method);
        }
        matched.addAll(patch.matched);
      }
    }
    assertThat(matched).containsAll(hooks.stream().filter(Hook::required).toList());
  }

  @Test
  void refusesANativeWhoseArgumentsHaveChanged() {
    Hook wrong =
        new Hook(HookTable.INPUT, Place.NATIVE_CALL, "readBytes", "readArray fd 1 0 2", null, true);

    assertThatThrownBy(
            () -> new ClassPatch(HookTable.INPUT, List.of(wrong)).apply(jdkClass(HookTable.INPUT)))
        .hasMessageContaining("does not fit readArray");
  }

  private static byte[] jdkClass(String name) throws IOException {
    try (InputStream in = ClassLoader.getSystemResourceAsStream(name + ".class")) {
      return in == null ? null : in.readAllBytes();
    }
  }
}
