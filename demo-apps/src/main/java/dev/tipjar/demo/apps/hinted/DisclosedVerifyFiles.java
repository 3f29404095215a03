package dev.tipjar.demo.apps.hinted;

import dev.tipjar.Discloses;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.lookup.VerifyFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** {@link VerifyFiles} with its list disclosed by an annotation. */
public final class DisclosedVerifyFiles {
  private DisclosedVerifyFiles() {}

  public static void main(String[] args) throws IOException {
    VerifyFiles manifest = new VerifyFiles(new Arguments("MANIFEST", args).path(0));
    System.out.println(verify(manifest, manifest.files()));
  }

  @Discloses(files = "$1")
  private static String verify(VerifyFiles manifest, List<Path> files) throws IOException {
    return manifest.verify(files);
  }
}
