package dev.tipjar.wire;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * The secret of one cluster: an EC key and its self-signed certificate. Each end of a connection
 * presents that certificate and accepts no other, so TLS 1.3 proves that both hold the key.
 *
 * <p>It runs inside applications, so it makes a context of its own and neither reads nor sets the
 * JVM's default context, its key stores or its list of providers.
 */
public final class ClusterKey {
  private static final String HEADER = "tipjar cluster key, version 1";
  private static final String TLS = "TLSv1.3";
  private static final String ALGORITHM = "EC";
  private static final int MAX_FILE_BYTES = 16 << 10;

  private final SSLContext context;

  private ClusterKey(PrivateKey key, X509Certificate certificate) throws GeneralSecurityException {
    Holder holder = new Holder(key, certificate);
    context = SSLContext.getInstance(TLS, "SunJSSE");
    context.init(new KeyManager[] {holder}, new TrustManager[] {holder}, new SecureRandom());
  }

  /** The text of a key file, from a key in PKCS #8 and a certificate in DER. */
  public static String format(byte[] privateKey, byte[] certificate) {
    Base64.Encoder base64 = Base64.getEncoder();
    return String.join(
        "\n", HEADER, base64.encodeToString(privateKey), base64.encodeToString(certificate), "");
  }

  /** Reads a file that {@code keygen} wrote. */
  public static ClusterKey read(File file) throws IOException {
    List<String> lines;
    try (InputStream in = new FileInputStream(file)) {
      lines = linesOf(in.readNBytes(MAX_FILE_BYTES));
    }
    if (lines.size() < 3 || !lines.get(0).equals(HEADER)) {
      throw new IOException(file + " is not a key from keygen, which starts with: " + HEADER);
    }
    try {
      Base64.Decoder base64 = Base64.getDecoder();
      InputStream certificate = new ByteArrayInputStream(base64.decode(lines.get(2)));
      return new ClusterKey(
          KeyFactory.getInstance(ALGORITHM)
              .generatePrivate(new PKCS8EncodedKeySpec(base64.decode(lines.get(1)))),
          (X509Certificate)
              CertificateFactory.getInstance("X.509").generateCertificate(certificate));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException("the key in " + file + " cannot be used: " + e.getMessage(), e);
    }
  }

  /** A key that was pasted or saved by an editor may have gained a byte-order mark or blanks. */
  private static List<String> linesOf(byte[] bytes) {
    boolean wide = bytes.length > 0 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
    String text = new String(bytes, wide ? UTF_16 : UTF_8).replace("\uFEFF", "");
    return text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }

  /** For sockets that others make, which must also be given {@link #parameters}. */
  public SSLContext context() {
    return context;
  }

  /** TLS 1.3 alone, with a certificate from both ends. */
  public static SSLParameters parameters() {
    SSLParameters parameters =
        new SSLParameters(new String[] {"TLS_AES_128_GCM_SHA256"}, new String[] {TLS});
    parameters.setNeedClientAuth(true);
    return parameters;
  }

  /** Runs the handshake over a connected socket, within that socket's time-out. */
  public SSLSocket secure(Socket plain, boolean asClient) throws IOException {
    SSLSocket socket =
        (SSLSocket) context.getSocketFactory().createSocket(plain, null, plain.getPort(), true);
    SSLParameters parameters = parameters();
    parameters.setApplicationProtocols(new String[] {Frame.PROTOCOL});
    socket.setUseClientMode(asClient);
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    if (!Frame.PROTOCOL.equals(socket.getApplicationProtocol())) {
      throw new IOException("the other end does not speak " + Frame.PROTOCOL);
    }
    return socket;
  }

  private record Holder(PrivateKey key, X509Certificate certificate)
      implements X509KeyManager, X509TrustManager {
    private static final String ALIAS = "cluster";

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      if (chain.length == 0 || !chain[0].equals(certificate)) {
        throw new CertificateException("the other end has a different cluster key");
      }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[] {certificate};
    }

    @Override
    public String[] getClientAliases(String type, Principal[] issuers) {
      return new String[] {ALIAS};
    }

    @Override
    public String[] getServerAliases(String type, Principal[] issuers) {
      return new String[] {ALIAS};
    }

    @Override
    public @Nullable String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
      return List.of(types).contains(ALGORITHM) ? ALIAS : null;
    }

    @Override
    public @Nullable String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
      return type.equals(ALGORITHM) ? ALIAS : null;
    }

    @Override
    public X509Certificate[] getCertificateChain(String alias) {
      return new X509Certificate[] {certificate};
    }

    @Override
    public PrivateKey getPrivateKey(String alias) {
      return key;
    }
  }
}
