package dev.tipjar.it.abuse;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.harness.Data;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Has a child cut and delete files that are being prefetched, and prints what is left of each. */
public final class Vandal {

  static final String[] FILES = {"cut", "emptied", "deleted", "cut-unopened", "deleted-unopened"};
  static final int FILE_BYTES = 3_000_000;

  private static final int OPENED = 3;
  private static final int READ_FIRST = 10_000;
  private static final String DAMAGE =
      "truncate -s 1234567 cut cut-unopened; truncate -s 0 emptied; rm deleted deleted-unopened";

  private Vandal() {}

  /** Takes the directory of the files. */
  public static void main(String[] arguments) throws Exception {
    File directory = new File(arguments[0]);
    // Started first, since the agent closes what it has opened ahead before any child starts.
    Process child =
        new ProcessBuilder("sh", "-c", "read -r _; " + DAMAGE).directory(directory).start();
    InputStream[] open = new InputStream[OPENED];
    for (int i = 0; i < FILES.length; i++) {
      Disclosure plan = Hints.open();
      plan.file(new File(directory, FILES[i]));
      if (i < OPENED) {
        open[i] = new FileInputStream(new File(directory, FILES[i]));
        open[i].readNBytes(READ_FIRST);
      }
    }
    child.getOutputStream().close();
    child.waitFor();
    for (int i = 0; i < FILES.length; i++) {
      try (InputStream in =
          i < OPENED ? open[i] : new FileInputStream(new File(directory, FILES[i]))) {
        System.out.println(rest(in, FILES[i], i < OPENED ? READ_FIRST : 0));
      } catch (FileNotFoundException e) {
        System.out.println("gone");
      }
    }
  }

  private static String rest(InputStream in, String name, int from) throws IOException {
    byte[] original = Data.bytes(name, FILE_BYTES);
    byte[] buffer = new byte[50_000];
    int at = from;
    for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
      if (!Arrays.equals(buffer, 0, count, original, at, at + count)) {
        return "wrong at " + at;
      }
      at += count;
    }
    return "ends at " + at;
  }
}
