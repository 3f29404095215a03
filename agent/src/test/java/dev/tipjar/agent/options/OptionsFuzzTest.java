package dev.tipjar.agent.options;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.fuzz.Damage;
import dev.tipjar.fuzz.Fuzz;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OptionsFuzzTest {
  private static final List<String> SAMPLES =
      List.of(
          "cache=1g,block=8k,depth=4,bulk-limit=64m",
          "include=/mnt/data;*.{idx,dat},exclude=**/live/[a-c]?",
          "stripe=/data:10x64k;/b:2x1m",
          "cluster=node:7;[::1]:8,cluster-key=pom.xml,cluster-export=a:/x/../y;b:z",
          "stats=s-%p.json,trace=target/t,profile=p");

  @Test
  void anyTextIsRefusedInOneLineOrGivesValuesThatCanBeUsed() {
    Fuzz.rounds(
        10_000,
        random -> {
          Options options;
          try {
            options = parse(random);
          } catch (BadOptionException e) {
            assertThat(e.getMessage()).contains("option").doesNotContainPattern("\\R");
            return false;
          }
          use(options);
          return true;
        });
  }

  private static Options parse(Random random) {
    Option option = Damage.oneOf(List.of(Option.values()), random);
    String value = Damage.text(option.defaultValue(), random);
    String key = random.nextBoolean() ? option.key() : Damage.text(option.key(), random);
    return switch (random.nextInt(6)) {
      case 0 -> Options.parse(key + "=" + value, Map.of(), Map.of());
      case 1 -> Options.parse("", Map.of("tipjar." + key, value), Map.of());
      case 2 -> Options.parse("", Map.of(), Map.of("TIPJAR_" + key, value));
      default ->
          Options.parse(Damage.text(Damage.oneOf(SAMPLES, random), random), Map.of(), Map.of());
    };
  }

  /** The engine parses these again later, when an exception would switch it off. */
  private static void use(Options options) {
    for (Option option : Option.values()) {
      assertThat(options.with(option, options.get(option)).get(option))
          .isEqualTo(options.get(option));
    }
    Globs.parse(options.get(Option.INCLUDE)).matches("/mnt/data/a/b.idx");
    Globs.parse(options.get(Option.EXCLUDE)).matches("/mnt/live/ab");
    for (Stripe stripe : Stripe.parse(options.get(Option.STRIPE))) {
      assertThat(stripe.disks()).isBetween(1, 256);
    }
    if (options.isSet(Option.CLUSTER_EXPORT)) {
      Export.parse(options.get(Option.CLUSTER_EXPORT)).forEach(export -> export.relativize("/y/a"));
    }
    if (options.isSet(Option.CACHE)) {
      assertThat(options.size(Option.CACHE)).isBetween(32L << 10, 1L << 40);
    }
  }
}
