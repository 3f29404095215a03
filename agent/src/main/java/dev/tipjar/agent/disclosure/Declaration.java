package dev.tipjar.agent.disclosure;

import dev.tipjar.agent.disclosure.Expression.Absent;
import dev.tipjar.agent.disclosure.Expression.Argument;
import dev.tipjar.agent.disclosure.Expression.Literal;
import java.util.List;
import java.util.Map;

/**
 * One parsed {@code @Discloses}. A woven method carries its own as a string constant, so the agent
 * keeps no table that would outlive the class.
 *
 * @param method the method's name and parameter types, for warnings
 */
record Declaration(
    String method, Expression files, Expression offsets, Expression lengths, Expression passes) {

  private static final String SEPARATOR = ";";

  /** Parses an annotation's elements, and checks all that can be told without running it. */
  static Declaration parse(String method, int parameterCount, Map<String, String> elements)
      throws MalformedException {
    Expression files = parseElement("files", elements, parameterCount);
    Expression offsets = parseElement("offsets", elements, parameterCount);
    Expression lengths = parseElement("lengths", elements, parameterCount);
    Expression passes = parseElement("passes", elements, parameterCount);
    if (files instanceof Literal) {
      throw new MalformedException("files is a number, and must be an argument or a field");
    }
    if (files instanceof Absent
        && !(offsets instanceof Absent && lengths instanceof Absent && passes instanceof Absent)) {
      throw new MalformedException("files is missing");
    }
    if (lengths instanceof Absent && !(offsets instanceof Absent)) {
      throw new MalformedException("offsets is given without lengths");
    }
    requireNotZero("lengths", lengths);
    requireNotZero("passes", passes);
    return new Declaration(method, files, offsets, lengths, passes);
  }

  /** The reverse of {@link #encode()}. */
  static Declaration decode(String encoded) throws MalformedException {
    String[] parts = encoded.split(SEPARATOR, 5);
    if (parts.length < 5) {
      throw new MalformedException("the call was not written by the weaver");
    }
    return new Declaration(
        parts[4],
        Expression.parse("files", parts[0]),
        Expression.parse("offsets", parts[1]),
        Expression.parse("lengths", parts[2]),
        Expression.parse("passes", parts[3]));
  }

  String encode() {
    return String.join(
        SEPARATOR, files.text(), offsets.text(), lengths.text(), passes.text(), method);
  }

  /** Whether the annotation has no elements, and so asks for speculation. */
  boolean isBare() {
    return files instanceof Absent;
  }

  boolean usesArgument(int index) {
    for (Expression expression : List.of(files, offsets, lengths, passes)) {
      if (expression instanceof Argument argument && argument.index() == index) {
        return true;
      }
    }
    return false;
  }

  private static Expression parseElement(
      String element, Map<String, String> elements, int parameterCount) throws MalformedException {
    Expression expression = Expression.parse(element, elements.getOrDefault(element, ""));
    if (expression instanceof Argument argument && argument.index() >= parameterCount) {
      String limit =
          parameterCount == 0
              ? "the method has no arguments"
              : "the last argument is $" + (parameterCount - 1);
      throw new MalformedException(element + " is " + argument.text() + ", but " + limit);
    }
    return expression;
  }

  private static void requireNotZero(String element, Expression expression)
      throws MalformedException {
    if (expression instanceof Literal literal && literal.value() == 0) {
      throw new MalformedException(element + " is 0, and must be at least 1");
    }
  }
}
