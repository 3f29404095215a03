package dev.tipjar.inference.speculation.decode;

/** Reads method descriptors without allocating types. */
public final class Descriptors {
  private Descriptors() {}

  /** Returns the letter of each parameter, with L for any reference and for the receiver. */
  public static String parameterKinds(String descriptor, boolean hasReceiver) {
    StringBuilder kinds = new StringBuilder(hasReceiver ? "L" : "");
    int at = 1;
    while (descriptor.charAt(at) != ')') {
      kinds.append(FieldInfo.kindOf(descriptor.charAt(at)));
      while (descriptor.charAt(at) == '[') {
        at++;
      }
      at = descriptor.charAt(at) == 'L' ? descriptor.indexOf(';', at) + 1 : at + 1;
    }
    return kinds.toString();
  }

  /** Returns the letter of the result, with L for any reference. */
  public static char returnKind(String descriptor) {
    return FieldInfo.kindOf(descriptor.charAt(descriptor.indexOf(')') + 1));
  }

  /** Returns how many slots a value of this kind takes. */
  public static int slots(char kind) {
    return kind == 'J' || kind == 'D' ? 2 : kind == 'V' ? 0 : 1;
  }
}
