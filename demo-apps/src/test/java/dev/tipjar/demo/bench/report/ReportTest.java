package dev.tipjar.demo.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Sample;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.suite.Catalog;
import dev.tipjar.demo.bench.suite.Suite;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Node;

class ReportTest {
  private static final Catalog CATALOG = new Catalog(1);
  private static final double MEBIBYTE = 1 << 20;

  private final Map<String, List<Sample>> samples = new LinkedHashMap<>();

  @Test
  void figuresComeFromMedians() {
    add(Variant.WARM, Double.NaN, 1, 9, 0.5);
    add(Variant.NO_AGENT, 10, 30, 11, 10);
    add(Variant.TIPJAR, 12, 1, 3, 1.5, 2.5);

    Result result = result("stride-nas", 0);

    assertThat(result.seconds(Variant.TIPJAR)).isEqualTo(2);
    assertThat(result.speedUp()).isEqualTo(5.5);
    assertThat(result.stallRemoved()).isEqualTo(0.9);
    assertThat(result.bytesRatio()).isEqualTo(1.2);
    assertThat(result.bytes(Variant.WARM)).isNaN();
  }

  @Test
  void stallWithinTheNoiseGivesNoShare() {
    add(Variant.WARM, Double.NaN, 2);
    add(Variant.NO_AGENT, 1, 2.1);
    add(Variant.TIPJAR, 1, 3);

    assertThat(result("stride-nas", 0).stallRemoved()).isNaN();
  }

  @Test
  void eachTargetIsMetOrMissed() {
    add(Variant.WARM, Double.NaN, 1);
    add(Variant.NO_AGENT, 10, 11);
    add(Variant.TIPJAR, 14, 2);

    assertThat(markdown("stride-nas", true))
        .contains(
            "| stride-nas | nas | 1 | 1.00 s | 11.00 s, 10.0 MiB | 2.00 s, 14.0 MiB | 5.50x | 90.0% |")
        .contains("| stall removed | 90.0% | at least 85.0% | met |")
        .contains("| 1.40x | at most 1.30x | missed |");
    assertThat(markdown("stride-nas", false))
        .contains("set for nas")
        .doesNotContain("| met", "| missed");
  }

  @Test
  void verdictOnAShortRunSaysSo() {
    add(Variant.WARM, Double.NaN, 1);
    add(Variant.NO_AGENT, 10, 9);
    add(Variant.TIPJAR, 10, 1);

    assertThat(markdown("stride-nas", true)).contains("| met (baseline under 10 s) |");
  }

  @Test
  void unpredictableReadsAreJudgedWithoutBulkAndAllowedTheStartUp() {
    add(Variant.NO_AGENT, 10, 10);
    add(Variant.TIPJAR, 10, 1);
    add(Variant.NO_BULK, 10, 10.5);
    Goal slowdown = result("unpredictable-nas", 0).workload().goals().get(0);

    assertThat(slowdown.isMetBy(result("unpredictable-nas", 0.3))).isTrue();
    assertThat(slowdown.isMetBy(result("unpredictable-nas", 0.1))).isFalse();
    assertThat(slowdown.isMetBy(result("unpredictable-nas", Double.NaN))).isFalse();
  }

  @Test
  void smallSlowdownIsJudgedRoundByRound() {
    add(Variant.NO_AGENT, Double.NaN, 1, 2, 4, 8, 5);
    add(Variant.TIPJAR, Double.NaN, 1.51, 2.52, 8.5, 8.74, 5.6);
    Result result = result("warm-javac", 0.5);
    List<Goal> goals = result.workload().goals();

    // The ratios are 1.01, 1.01, 2, 1.03 and 1.02.
    assertThat(goals.get(0).figure().applyAsDouble(result)).isCloseTo(0.02, within(1e-9));
    assertThat(goals.get(1).figure().applyAsDouble(result)).isCloseTo(0.0083, within(1e-4));
  }

  @Test
  void blocksFetchedAreCountedAtTheDevice() {
    add(Variant.TIPJAR, 40_001 * 8192 / MEBIBYTE, 5);

    assertThat(markdown("passes-disk", true)).contains("| 40,001 | at most 40,000 | missed |");
  }

  @Test
  void peerGetsAColumn() {
    add(Variant.TIPJAR, 1, 2.4);
    add(Variant.REWRITE, 1, 2);

    assertThat(markdown("disclosed-array", true))
        .contains("| tipjar | rewrite |")
        .contains("| slower than rewrite | 20.0% | at most 10.0% | missed |");
  }

  @Test
  void sweepIsDrawnToScaleAndSetBesideThePaper() throws Exception {
    add(Variant.WARM, Double.NaN, 0.25);
    add(Variant.NO_AGENT, 1, 2);
    add(Variant.INFERENCE, 1, 1);
    add(Variant.TIPJAR, 1, 0.5);
    String svg = report("sweep-text-10", true).chart().orElseThrow();

    Node chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)));
    XPath path = XPathFactory.newInstance().newXPath();

    assertThat(path.evaluate("//*[@class='bar'][1]/@height", chart)).isEqualTo("150.0");
    assertThat(path.evaluate("//*[@class='bar'][3]/@height", chart)).isEqualTo("37.5");
    assertThat(markdown("sweep-text-10", true))
        .contains("| text | 10 | elapsed time saved | 75.0% | 83% (Agrep) |", "hardware differs");
  }

  private void add(String label, double mebibytes, double... seconds) {
    samples.put(
        label,
        Arrays.stream(seconds)
            .mapToObj(
                s -> new Sample("", Map.of(Sample.SECONDS, s, Sample.BYTES, mebibytes * MEBIBYTE)))
            .toList());
  }

  private Result result(String workload, double startUpSeconds) {
    return new Result(suite(workload).workloads().get(0), samples, Set.of(), startUpSeconds);
  }

  private Report report(String workload, boolean targetsApply) {
    Report report = new Report(Device::profile, targetsApply);
    report.add(suite(workload), result(workload, 0));
    return report;
  }

  private String markdown(String workload, boolean targetsApply) {
    return report(workload, targetsApply).markdown().replaceAll(" +", " ");
  }

  private static Suite suite(String workload) {
    return CATALOG.select(List.of(workload)).get(0);
  }
}
