package dev.tipjar.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.wire.ClusterKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Makes a cluster's key. Java has no API for making a certificate, so its keytool does that. */
@Command(name = "keygen", description = "Write a new cluster key that only its owner can read.")
final class Keygen implements Callable<Integer> {
  private static final String ALIAS = "cluster";
  private static final String REQUEST =
      "-genkeypair -keyalg EC -groupname secp256r1 -dname CN=tipjar -validity 36500"
          + " -storetype PKCS12 -storepass:env STORE_PASSWORD -J-XX:TieredStopAtLevel=1";

  @Parameters(paramLabel = "FILE", description = "A file that does not exist yet.")
  private Path file = Path.of("");

  @Override
  public Integer call() throws IOException, InterruptedException, GeneralSecurityException {
    Path directory = file.toAbsolutePath().getParent();
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new IOException(file + " exists; remove it to replace the cluster's key");
    } else if (directory == null || !Files.isDirectory(directory)) {
      throw new IOException("there is no directory " + directory);
    }
    String text = generate();
    Files.createFile(
        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    Files.writeString(file, text);
    return 0;
  }

  private static String generate()
      throws IOException, InterruptedException, GeneralSecurityException {
    Path scratch = Files.createTempDirectory("tipjar-keygen");
    Path store = scratch.resolve("store.p12");
    String password = UUID.randomUUID().toString();
    try {
      List<String> command = new ArrayList<>(List.of(REQUEST.split(" ", -1)));
      command.add(0, Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
      command.addAll(List.of("-alias", ALIAS, "-keystore", store.toString()));
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      builder.environment().put("STORE_PASSWORD", password);
      Process keytool = builder.start();
      String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
      if (keytool.waitFor() != 0) {
        throw new IOException("keytool failed: " + said.strip());
      }
      KeyStore keys = KeyStore.getInstance(store.toFile(), password.toCharArray());
      return ClusterKey.format(
          keys.getKey(ALIAS, password.toCharArray()).getEncoded(),
          keys.getCertificate(ALIAS).getEncoded());
    } finally {
      Files.deleteIfExists(store);
      Files.delete(scratch);
    }
  }
}
