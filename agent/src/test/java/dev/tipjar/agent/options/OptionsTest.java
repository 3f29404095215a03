package dev.tipjar.agent.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
  @Test
  void theArgumentBeatsAPropertyWhichBeatsAVariable() {
    Options options =
        Options.parse(
            "cache=1m",
            Map.of("tipjar.cache", "2m", "tipjar.ppm-order", "2"),
            Map.of("TIPJAR_CACHE", "junk", "TIPJAR_PPM_ORDER", "1", "TIPJAR_NEXT_FILES", "off"));

    assertThat(options.size(Option.CACHE)).isEqualTo(1 << 20);
    assertThat(options.count(Option.PPM_ORDER)).isEqualTo(2);
    assertThat(options.isOn(Option.NEXT_FILES)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"65536, 65536", "64k, 65536", "2M, 2097152", "3g, 3221225472", "1 MiB, 1048576"})
  void readsSizesAsPeopleWriteThem(String text, long bytes) {
    assertThat(parse(" Cache = " + text + " ,").size(Option.CACHE)).isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cahce=1m | unknown option cahce; the nearest is cache",
        "cache-size=1m | the nearest is cache",
        "cache | write cache=SIZE",
        "cache=1.5g | a size is a whole number",
        "cache=-1 | a size is a whole number",
        "cache=99999999999999999999 | at most 1024g",
        "cache=1k | at least 32k",
        "cache=64k,block=16k | must hold 8 blocks",
        "block=5000 | power of two",
        "consistency=strikt | the nearest is strict",
        "depth=many | whole number",
        "include=[a | it is no glob",
        "stripe=/data | DIR:DISKSxSIZE",
        "stripe=/data:0x64k | 1 to 256 disks",
        "stats=/no/such/place/s.json | there is no directory /no/such/place",
      })
  void namesWhatIsWrong(String argument, String reason) {
    assertThatThrownBy(() -> parse(argument))
        .isInstanceOf(BadOptionException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void aMistypedVariableIsAnErrorButAnUnrelatedOneIsNot() {
    assertThatThrownBy(() -> Options.parse("", Map.of(), Map.of("TIPJAR_CACH", "1m")))
        .hasMessage("unknown option TIPJAR_CACH; the nearest is cache");
    Options options = Options.parse("", Map.of(), Map.of("TIPJAR_HOME", "/", "TIPJAR_JAR", "/"));
    assertThat(options.isSet(Option.CACHE)).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "*.{idx,dat} | /a/b/c.dat | true",
        "*.{idx,dat} | /a/b/c.log | false",
        "/mnt/nfs | /mnt/nfs/a/b | true",
        "/mnt/nfs/ | /mnt/nfs2/a | false",
        "/a/*.bin;/b/** | /b/c/d | true",
        "/a/*.bin | /a/b/c.bin | false",
        "**/tmp/** | /a/tmp/c | true",
        "data/*.bin | /home/data/c.bin | true",
      })
  void matchesGlobs(String globs, String path, boolean matches) {
    String parsed = parse("include=" + globs + ",predict=false").get(Option.INCLUDE);
    assertThat(Globs.parse(parsed).matches(path)).isEqualTo(matches);
  }

  @Test
  void readsStripes() {
    assertThat(Stripe.parse("/a:b:10x64k; /c:1X1m"))
        .containsExactly(new Stripe("/a:b", 10, 65_536), new Stripe("/c", 1, 1 << 20));
  }

  @Test
  void theManualListsEveryOption() throws Exception {
    String manual = Files.readString(Path.of("../docs/options.md"));
    assertThat(Option.values()).allMatch(option -> manual.contains("`" + option.key() + "="));
  }

  private static Options parse(String argument) {
    return Options.parse(argument, Map.of(), Map.of());
  }
}
