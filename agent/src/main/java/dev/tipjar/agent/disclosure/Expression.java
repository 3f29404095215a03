package dev.tipjar.agent.disclosure;

/** The content of one element of {@code @Discloses}. */
sealed interface Expression {

  /** The element was left out. */
  record Absent() implements Expression {
    @Override
    public String text() {
      return "";
    }
  }

  /** {@code $0} is the first argument, in static and instance methods alike. */
  record Argument(int index) implements Expression {
    @Override
    public String text() {
      return "$" + index;
    }
  }

  /** A field of the method's class or of a superclass. */
  record FieldName(String text) implements Expression {}

  /** A decimal number. */
  record Literal(long value) implements Expression {
    @Override
    public String text() {
      return Long.toString(value);
    }
  }

  /** The shortest text that parses to this expression. It holds no white space. */
  String text();

  /** Parses the text of the named element. */
  static Expression parse(String element, String source) throws MalformedException {
    String text = source.strip();
    if (text.isEmpty()) {
      return new Absent();
    }
    try {
      if (isDecimal(text)) {
        return new Literal(Long.parseLong(text));
      }
      if (text.charAt(0) == '$' && isDecimal(text.substring(1))) {
        return new Argument(Integer.parseInt(text.substring(1)));
      }
    } catch (NumberFormatException overflow) {
      throw new MalformedException(element + " = " + quoted(source) + " holds too large a number");
    }
    if (isName(text)) {
      return new FieldName(text);
    }
    throw new MalformedException(
        element
            + " = "
            + quoted(source)
            + " is not an argument such as $0, a field's name or a decimal number");
  }

  private static boolean isDecimal(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** A leading {@code $} is legal in Java, but here it is far more likely a mistyped argument. */
  private static boolean isName(String text) {
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int point = text.codePointAt(i);
      boolean fits =
          i == 0
              ? point != '$' && Character.isJavaIdentifierStart(point)
              : Character.isJavaIdentifierPart(point) && !Character.isIdentifierIgnorable(point);
      if (!fits) {
        return false;
      }
    }
    return true;
  }

  /** Keeps a warning on one line. */
  private static String quoted(String source) {
    return '"' + source.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + '"';
  }
}
