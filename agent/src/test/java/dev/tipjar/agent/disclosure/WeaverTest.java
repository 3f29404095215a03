package dev.tipjar.agent.disclosure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.agent.engine.Plan;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class WeaverTest {

  private RecordingHost host = new RecordingHost();

  @Test
  void disclosesWholeFilesInOrderBeforeTheBodyRuns() throws Exception {
    assertThat(run(Annotated.WholeFiles.class))
        .containsExactly(
            "1: a/b",
            "1: c",
            "1: d",
            "body",
            "1 closed",
            "2: e",
            "2: f",
            "body",
            "2 closed",
            "3: g/h",
            "body",
            "3 closed");
    assertThat(host.warnings).isEmpty();
  }

  @Test
  void pairsFilesOffsetsAndLengthsAndRepeatsSingleValues() throws Exception {
    assertThat(run(Annotated.Ranges.class))
        .filteredOn(event -> !event.endsWith("closed"))
        .containsExactly(
            "1: a 1099511627776+8",
            "1: a 0+8",
            "2: b 3+30",
            "2: b 1+10",
            "3: c 7+70",
            "3: d 9+90",
            "4: e 5+6",
            "4: f 5+6",
            "5: g 9223372036854775806+1",
            "6: h 0+16",
            "6: i 0+16");
  }

  @Test
  void readsPrivateStaticAndInheritedFieldsAtEachCall() throws Exception {
    assertThat(run(Annotated.Fields.class))
        .filteredOn(event -> !event.endsWith("closed"))
        .containsExactly(
            "1: base 1+512",
            "1: base 1+512",
            "2: base 2+512",
            "3: static",
            "3: static",
            "3: static");
  }

  @Test
  void withdrawsOnEveryWayOutButNotAtAnExceptionCaughtInside() throws Exception {
    assertThat(String.join(", ", run(Annotated.Exits.class)))
        .isEqualTo(
            "1: a, 1 closed, returned 0, "
                + "2: a, caught inside, 2 closed, returned 1099511627776, "
                + "3: a, 3 closed, threw out, "
                + "4: a, 4 closed, returned -1");
  }

  @Test
  void givesEachLevelOfARecursionItsOwnPlan() throws Exception {
    assertThat(run(Annotated.Nested.class))
        .containsExactly("1: aa", "2: a", "2 closed", "1 closed");
  }

  @Test
  void disclosesOnceThroughABridgeAndInADefaultMethod() throws Exception {
    assertThat(run(Annotated.Bridged.class))
        .containsExactly("1: a", "1 closed", "2: b", "2 closed");
  }

  @Test
  void aBareAnnotationAsksForSpeculation() throws Exception {
    assertThat(run(Annotated.Bare.class)).containsExactly("speculate", "body");
  }

  @Test
  void nullAndEmptyValuesDiscloseNothingAndAreNoMistake() throws Exception {
    assertThat(run(Annotated.Nothing.class)).containsExactly("done");
    assertThat(host.warnings).isEmpty();
  }

  @Test
  void neverConsumesAnIteratorOrAStream() throws Exception {
    assertThat(run(Annotated.OneShot.class)).containsExactly("a[b]");
    assertThat(host.warnings).hasSize(3).allMatch(line -> line.contains("might use up"));
  }

  @Test
  void eachMistakeGetsOneWarningAndTheMethodRunsAsWritten() throws Exception {
    assertThat(run(Annotated.Mistakes.class))
        .containsExactly("123456", "1: b", "1 closed", "789", "123456", "2: b", "2 closed", "789");
    List<String> expected =
        List.of(
            "syntax() is ignored: files = \"$0.path\" is not an argument",
            "index(String) is ignored: files is $1, but the last argument is $0",
            "bodiless() is ignored: the method has no body",
            "field() is ignored: there is no field named missing",
            "unowned() is ignored: the method is static and the field own is not",
            "flagged() is ignored: the field flag is a boolean",
            "number(float) is ignored: lengths holds a java.lang.Float in place of a whole number",
            "uneven(long[], long[]) is ignored: files, offsets and lengths hold 1, 2 and 3 values",
            "hostile(List) is ignored: files threw java.lang.IllegalStateException");
    String prefix = "@Discloses on " + Annotated.Mistakes.class.getName() + ".";
    assertThat(host.warnings)
        .zipSatisfy(expected, (line, start) -> assertThat(line).startsWith(prefix + start));
    assertThat(host.faults).isEmpty();
  }

  @Test
  void endlessPassesEndAtTheLimit() throws Exception {
    int[] calls = {0};
    host =
        new RecordingHost() {
          @Override
          void record(String event) {
            calls[0]++;
          }
        };
    run(Annotated.Endless.class);

    assertThat(calls[0]).isEqualTo(GuardedPlan.MOST_HINTS_PER_ENTRY + 1);
  }

  @Test
  void aFaultInTheEngineIsReportedAndNeverReachesTheMethod() throws Exception {
    host =
        new RecordingHost() {
          @Override
          void record(String event) {
            if (!event.equals("body")) {
              throw new IllegalStateException(event);
            }
            super.record(event);
          }
        };

    assertThat(run(Annotated.WholeFiles.class)).containsExactly("body", "body", "body");
    assertThat(host.faults).isNotEmpty();
  }

  @Test
  void methodsRunAsWrittenWhileTheAgentIsOff() throws Exception {
    host =
        new RecordingHost() {
          @Override
          public Plan openPlan() {
            return null;
          }
        };

    assertThat(run(Annotated.WholeFiles.class)).containsExactly("body", "body", "body");
    assertThat(host.faults).isEmpty();
  }

  @Test
  void aClassWithoutTheAnnotationStartsNothing() throws Exception {
    WeavingLoader loader = new WeavingLoader(Annotated.class, host);
    loader.loadClass(Annotated.Hostile.class.getName());
    assertThat(host.engineStarts).isZero();

    loader.loadClass(Annotated.Bare.class.getName());
    assertThat(host.engineStarts).isOne();
  }

  @Test
  void aClassThatCannotBeReadGetsOneWarningAndIsLeftAlone() throws Exception {
    byte[] whole = WeavingLoader.classFile(Annotated.Bare.class.getName());
    byte[] cut = Arrays.copyOf(whole, whole.length - 60);
    Disclosures disclosures = Disclosures.connect(Gateway.class, host);
    ClassLoader loader = new ClassLoader() {};

    assertThat(disclosures.transform(loader, "a/B", null, null, cut)).isNull();
    assertThat(disclosures.transform(loader, "a/B", null, null, cut)).isNull();
    assertThat(host.warnings).singleElement().asString().contains("a.B", "could not be woven");
  }

  @SuppressWarnings("unchecked")
  private List<String> run(Class<? extends Annotated.Case> fixture) throws Exception {
    Constructor<?> constructor =
        new WeavingLoader(Annotated.class, host)
            .loadClass(fixture.getName())
            .getDeclaredConstructor();
    constructor.setAccessible(true);
    ((Consumer<Consumer<String>>) constructor.newInstance()).accept(host::record);
    return host.events;
  }
}
