package dev.tipjar.agent.disclosure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.agent.disclosure.Expression.Absent;
import dev.tipjar.agent.disclosure.Expression.Argument;
import dev.tipjar.agent.disclosure.Expression.FieldName;
import dev.tipjar.agent.disclosure.Expression.Literal;
import dev.tipjar.fuzz.Fuzz;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeclarationTest {

  private static final List<String> ELEMENTS = List.of("files", "offsets", "lengths", "passes");
  private static final List<String> FRAGMENTS =
      List.of(
          "$",
          "$",
          "$0",
          "0",
          "1",
          "8192",
          "2147483648",
          "9223372036854775807",
          "a",
          "_",
          "é",
          "𝒳",
          "\ud835",
          "٣",
          " ",
          "\n",
          "\0",
          "\u2028",
          ";",
          ".",
          "-",
          "+",
          "\"",
          "[0]");

  @ParameterizedTest
  @CsvSource({
    "files, 7, 'files is a number'",
    "files, $2, 'the last argument is $1'",
    "files, $99999999999, 'too large a number'",
    "files, this.path, 'is not an argument such as $0'",
    "files, '', 'files is missing'",
    "lengths, '', 'offsets is given without lengths'",
    "lengths, 8k, 'lengths = \"8k\" is not'",
    "lengths, 0, 'lengths is 0'",
    "offsets, -1, 'offsets = \"-1\" is not'",
    "passes, 0, 'passes is 0'"
  })
  void namesTheCauseOfAMistake(String element, String text, String cause) {
    Map<String, String> elements =
        new HashMap<>(Map.of("files", "$0", "offsets", "$1", "lengths", "8192"));
    elements.put(element, text);

    assertThatThrownBy(() -> Declaration.parse("read()", 2, elements))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void randomTextParsesExactlyWhenTheGrammarAllowsIt() {
    Set<Class<?>> kinds = new HashSet<>();
    Fuzz.rounds(
        30_000,
        random -> {
          String text = randomText(random, 4);
          Optional<Expression> parsed;
          try {
            parsed = Optional.of(Expression.parse("files", text));
            kinds.add(parsed.get().getClass());
          } catch (MalformedException e) {
            assertThat(e.reason()).startsWith("files = ").doesNotContainPattern("\\R");
            parsed = Optional.empty();
          }
          assertThat(parsed).as(text).isEqualTo(byGrammar(text.strip()));
          return parsed.isPresent();
        });
    assertThat(kinds).containsOnly(Expression.class.getPermittedSubclasses());
  }

  @Test
  void everyAcceptedDeclarationSurvivesItsEncoding() {
    Fuzz.rounds(
        30_000,
        random -> {
          Map<String, String> elements = new HashMap<>();
          ELEMENTS.forEach(element -> elements.put(element, randomText(random, 2)));
          Declaration declaration;
          try {
            declaration = Declaration.parse(randomText(random, 4), 2, elements);
          } catch (MalformedException e) {
            return false;
          }
          assertThat(Declaration.decode(declaration.encode())).isEqualTo(declaration);
          return true;
        });
  }

  private static String randomText(Random random, int mostFragments) {
    StringBuilder text = new StringBuilder();
    for (int left = random.nextInt(mostFragments + 1); left > 0; left--) {
      text.append(FRAGMENTS.get(random.nextInt(FRAGMENTS.size())));
    }
    return text.toString();
  }

  private static Optional<Expression> byGrammar(String text) {
    if (text.isEmpty()) {
      return Optional.of(new Absent());
    }
    if (text.matches("[0-9]+") && new BigInteger(text).bitLength() < Long.SIZE) {
      return Optional.of(new Literal(Long.parseLong(text)));
    }
    if (text.matches("\\$[0-9]+") && new BigInteger(text.substring(1)).bitLength() < Integer.SIZE) {
      return Optional.of(new Argument(Integer.parseInt(text.substring(1))));
    }
    return text.matches("[\\p{L}_][\\p{L}\\p{Nd}_$]*")
        ? Optional.of(new FieldName(text))
        : Optional.empty();
  }
}
