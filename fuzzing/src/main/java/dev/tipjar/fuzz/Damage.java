package dev.tipjar.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** Makes a few random changes to a valid sample. */
public final class Damage {
  private static final int MOST_CHANGES = 4;
  private static final int LONGEST_CUT = 12;

  /** The edges of fixed and variable-length integers. */
  private static final List<String> NUMBERS =
      List.of(
          "00",
          "01",
          "7f",
          "80",
          "ff",
          "7fff",
          "ffff",
          "7fffffff",
          "80000000",
          "ffffffff07",
          "ffffffff0f",
          "ffffffffffffffff7f",
          "feffffffffffffffff01",
          "ffffffffffffffffffffff");

  /** Separated by tildes. */
  private static final List<String> WORDS =
      List.of(
          (" ~\t~\n~\r\n~\0~,~;~:~=~|~\"~'~-~+~.~#~*~/~\\~$~{~}~[~]~%p~0~1~64~-1~1e9~.00~k~g~x~é~٣~"
                  + "\uFEFF~\u2028~\uD800~2147483647~2147483648~4294967296~9223372036854775807~"
                  + "18446744073709551616")
              .split("~", -1));

  private Damage() {}

  /** Flips, overwrites, inserts, removes, repeats and cuts off bytes. */
  public static byte[] bytes(byte[] sample, Random random) {
    byte[] bytes = sample;
    for (int left = 1 + random.nextInt(MOST_CHANGES); left > 0; left--) {
      bytes = changeOnce(bytes, random);
    }
    return bytes;
  }

  /** Inserts, replaces and removes pieces of text, among them other parts of the sample. */
  public static String text(String sample, Random random) {
    StringBuilder text = new StringBuilder(sample);
    for (int left = 1 + random.nextInt(MOST_CHANGES); left > 0; left--) {
      int at = random.nextInt(text.length() + 1);
      int end = random.nextInt(16) == 0 ? text.length() : end(at, text.length(), random);
      int from = random.nextInt(sample.length() + 1);
      String piece =
          switch (random.nextInt(4)) {
            case 0 -> "";
            case 1 -> sample.substring(from, end(from, sample.length(), random));
            default -> oneOf(WORDS, random);
          };
      text.replace(at, random.nextBoolean() ? at : end, piece);
    }
    return text.toString();
  }

  /** Damages a text either as text or as the bytes of UTF-8. */
  public static byte[] file(String sample, Random random) {
    return random.nextInt(4) == 0
        ? bytes(sample.getBytes(UTF_8), random)
        : text(sample, random).getBytes(UTF_8);
  }

  /** Picks one. */
  public static <T> T oneOf(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static byte[] changeOnce(byte[] bytes, Random random) {
    if (bytes.length == 0) {
      return bytes;
    }
    int at = random.nextInt(bytes.length);
    int from = random.nextInt(bytes.length);
    byte[] number = HexFormat.of().parseHex(oneOf(NUMBERS, random));
    return switch (random.nextInt(16)) {
      case 0 -> Arrays.copyOf(bytes, at);
      case 1 -> splice(bytes, at, end(at, bytes.length, random), new byte[0]);
      case 2 ->
          splice(bytes, at, at, Arrays.copyOfRange(bytes, from, end(from, bytes.length, random)));
      case 3, 4, 5 -> splice(bytes, at, at + 1, number);
      case 6, 7, 8 -> splice(bytes, at, Math.min(bytes.length, at + number.length), number);
      case 9, 10, 11 -> splice(bytes, at, at + 1, new byte[] {(byte) random.nextInt()});
      default ->
          splice(bytes, at, at + 1, new byte[] {(byte) (bytes[at] ^ (1 << random.nextInt(8)))});
    };
  }

  private static int end(int from, int length, Random random) {
    return Math.min(length, from + 1 + random.nextInt(1 + random.nextInt(LONGEST_CUT)));
  }

  private static byte[] splice(byte[] bytes, int from, int to, byte[] piece) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length + piece.length);
    out.write(bytes, 0, from);
    out.writeBytes(piece);
    out.write(bytes, to, bytes.length - to);
    return out.toByteArray();
  }
}
