package dev.tipjar.agent.patch;

import org.jspecify.annotations.Nullable;

/**
 * One kind of place in the JDK, and the bridge methods that are called there.
 *
 * <p>A call of the bridge is written as its name and its arguments, as in {@code "seek fd 0"}:
 *
 * <ul>
 *   <li>{@code 0}, {@code 1}, ... are the hooked call's arguments, and {@code -1}, {@code -2}, ...
 *       count from its last; {@code -2.write} is a boolean field of one;
 *   <li>{@code $0}, {@code $1}, ... are the parameters of the method that holds the call;
 *   <li>{@code this} is that method's object, and {@code fd}, {@code fdObj} and {@code path} are
 *       its fields;
 *   <li>{@code result} is what the hooked call returned, and {@code token} what the bridge did.
 * </ul>
 *
 * @param owners the classes to look in, separated by spaces; a JDK need not have them all
 * @param place what the names refer to
 * @param names method names, separated by spaces, since JDKs differ
 * @param before the bridge call that comes first
 * @param after the bridge call that follows if the hooked call returns
 * @param required whether the agent must stay off where this matches nothing
 */
record Hook(
    String owners,
    Place place,
    String names,
    @Nullable String before,
    @Nullable String after,
    boolean required) {

  /** Where a hook goes. */
  enum Place {
    /** Around each call of a native method of the same class. */
    NATIVE_CALL,
    /** Around each call of any method, whose name is given after its class and a dot. */
    CALL,
    /** At the start of a method. */
    ENTRY,
    /** In place of a native method, which gets a body. */
    NATIVE_BODY
  }

  Hook optional() {
    return new Hook(owners, place, names, before, after, false);
  }

  boolean isIn(String owner) {
    return hasWord(owners, owner);
  }

  boolean hasName(String name) {
    return hasWord(names, name);
  }

  private static boolean hasWord(String words, String word) {
    for (int at = words.indexOf(word); at >= 0; at = words.indexOf(word, at + 1)) {
      int end = at + word.length();
      if ((at == 0 || words.charAt(at - 1) == ' ')
          && (end == words.length() || words.charAt(end) == ' ')) {
        return true;
      }
    }
    return false;
  }
}
