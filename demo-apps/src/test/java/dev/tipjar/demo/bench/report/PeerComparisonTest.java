package dev.tipjar.demo.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Sample;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.suite.Catalog;
import dev.tipjar.demo.bench.suite.Suite;
import java.io.ByteArrayInputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Node;

class PeerComparisonTest {
  private static final Catalog CATALOG = new Catalog(1);

  private final Report report = new Report(Device::profile, true);

  @Test
  void leadIsOverTheBestPeerThatLeavesTheProgramAlone() {
    Map<String, List<Sample>> samples = times(10, 9, 4, 2);
    samples.put(Variant.REWRITE, List.of(run(1)));
    add("stride-nas", samples);
    add("sequential-nas", times(10, 1, 9, 1.25));

    assertThat(markdown())
        .contains("| 10.00 s | 9.00 s | 4.00 s | 2.00 s | 1.00 s | 2.00x | yes |")
        .contains("| 1.25 s | - | 0.80x | no |")
        .contains("| 2 on nas | no slower than the best | 1 of 2 | all | missed |");
  }

  @Test
  void meanIsGeometricAndCoversOnlyNas() {
    add("stride-nas", times(10, 10, 2, 2));
    add("walk-nas", times(10, 10, 2, 1));
    add("h2-far", times(10, 8, 10, 2));
    add("stride-array", times(10, 10, 10, 0.1));

    assertThat(markdown())
        .contains("| 3 on nas | lead, geometric mean | 2.00x | at least 1.50x | met |")
        .contains("| 2 of them at 2 ms | lead, geometric mean | 1.41x | at least 1.50x | missed |")
        .contains("| 1 of them at 10 ms | lead, geometric mean | 4.00x |");
  }

  @Test
  void targetIsNotMetInTheAbsenceOfAPeer() {
    Map<String, List<Sample>> samples = times(10, 10, 10, 1);
    samples.remove(Variant.READAHEAD);
    add("stride-nas", samples);

    assertThat(markdown()).contains("| at least 1.50x | a peer did not run |");
  }

  @Test
  void stoppedRunIsALowerBoundAndEachFigureHasItsCount() {
    Map<String, List<Sample>> samples = times(10, 10, 0, 0);
    samples.put(Variant.TIPJAR, List.of(run(2), run(2), run(2)));
    samples.put(
        Variant.VMTOUCH, List.of(new Sample("", Map.of(Sample.SECONDS, 9.0, Sample.STOPPED, 1.0))));
    add("stride-nas", samples);

    assertThat(markdown())
        .contains("| nas | 3 | 10.00 s (1 run) |")
        .contains("| over 9.00 s (1 run) | 2.00 s | - | 5.00x |");
  }

  @Test
  void headlineDrawsAllPanelsToOneScale() throws Exception {
    add("stride-array", times(99, 99, 99, 99));
    assertThat(report.headline()).isEmpty();
    add("stride-nas", times(10, 10, 5, 1));
    add("h2-nas", times(20, 10, 5, 1));

    byte[] svg = report.headline().orElseThrow().getBytes(UTF_8);
    Node chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg));
    XPath path = XPathFactory.newInstance().newXPath();

    assertThat(path.evaluate("count(//*[@class='bar'])", chart)).isEqualTo("8");
    assertThat(path.evaluate("(//*[@class='bar'])[1]/@width", chart)).isEqualTo("85.0");
    assertThat(path.evaluate("(//*[@class='bar'])[5]/@width", chart)).isEqualTo("170.0");
  }

  private static Map<String, List<Sample>> times(
      double noAgent, double readahead, double vmtouch, double tipjar) {
    return new HashMap<>(
        Map.of(
            Variant.NO_AGENT, List.of(run(noAgent)),
            Variant.READAHEAD, List.of(run(readahead)),
            Variant.VMTOUCH, List.of(run(vmtouch)),
            Variant.TIPJAR, List.of(run(tipjar))));
  }

  private static Sample run(double seconds) {
    return new Sample("", Map.of(Sample.SECONDS, seconds));
  }

  private void add(String workload, Map<String, List<Sample>> samples) {
    Suite suite = CATALOG.select(List.of(workload)).get(0);
    report.add(suite, new Result(suite.workloads().get(0), samples, Set.of(), 0));
  }

  private String markdown() {
    return report.markdown().replaceAll(" +", " ");
  }
}
