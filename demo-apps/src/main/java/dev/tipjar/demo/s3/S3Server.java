package dev.tipjar.demo.s3;

import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_PARTIAL;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Shows a directory on loopback as a read-only bucket called {@code bucket}. It has as much of S3
 * as a mount needs for reading: listings of one level in one page, HEAD, and GET with a range. It
 * checks no signature.
 */
public final class S3Server {
  private static final String BUCKET = "/bucket";
  private static final Pattern RANGE = Pattern.compile("bytes=(\\d{1,18})-(\\d{0,18})");
  private static final Pattern PREFIX = Pattern.compile("(?:^|&)prefix=([^&]*)");
  private static final DateTimeFormatter HTTP_DATE =
      DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);
  private static final int RANGE_NOT_SATISFIABLE = 416;
  private static final int NO_BODY = -1;
  private static final int BACKLOG = 1024;
  private static final int PIECE_BYTES = 64 * 1024;

  private final Path root;

  private S3Server(Path root) {
    this.root = root;
  }

  /** Takes a port and a directory, and prints {@code ready} once it answers. */
  public static void main(String[] args) throws IOException {
    if (args.length != 2) {
      throw new IllegalArgumentException("expected the arguments PORT DIR, got " + List.of(args));
    }
    HttpServer server = start(Integer.parseInt(args[0]), Path.of(args[1]));
    // The first request loads the server's classes, which no timed run should wait for.
    try (Socket self =
        new Socket(InetAddress.getLoopbackAddress(), server.getAddress().getPort())) {
      self.getOutputStream().write(("GET " + BUCKET + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));
      self.getInputStream().readAllBytes();
    }
    System.out.println("ready");
  }

  static HttpServer start(int port, Path directory) throws IOException {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), BACKLOG);
    server.createContext(BUCKET, new S3Server(directory.toRealPath())::answer);
    server.setExecutor(Executors.newCachedThreadPool());
    server.start();
    return server;
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.getRequestBody().close();
      String key = exchange.getRequestURI().getPath().replaceFirst(BUCKET + "/?", "");
      if (!isHead(exchange) && !exchange.getRequestMethod().equals("GET")) {
        exchange.sendResponseHeaders(HTTP_FORBIDDEN, NO_BODY);
      } else if (key.isEmpty()) {
        sendListing(exchange);
      } else if (exists(key)) {
        sendObject(exchange, root.resolve(key));
      } else {
        exchange.sendResponseHeaders(HTTP_NOT_FOUND, NO_BODY);
      }
    }
  }

  /** The key of a directory ends in a slash. */
  private boolean exists(String key) {
    Path path = root.resolve(key).normalize();
    return path.startsWith(root)
        && (key.endsWith("/") ? Files.isDirectory(path) : Files.isRegularFile(path));
  }

  private void sendListing(HttpExchange exchange) throws IOException {
    Matcher given = PREFIX.matcher(Objects.toString(exchange.getRequestURI().getRawQuery(), ""));
    String prefix = given.find() ? URLDecoder.decode(given.group(1), UTF_8) : "";
    String folder = prefix.substring(0, prefix.lastIndexOf('/') + 1);
    StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    xml.append("<ListBucketResult xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\">")
        .append(element("Prefix", prefix))
        .append(element("IsTruncated", false));
    if (folder.isEmpty() || exists(folder)) {
      try (Stream<Path> entries = Files.list(root.resolve(folder))) {
        for (Path entry : entries.sorted().toList()) {
          String key = folder.concat(entry.getFileName().toString());
          if (key.startsWith(prefix) && Files.exists(entry)) {
            describe(key, Files.readAttributes(entry, BasicFileAttributes.class), xml);
          }
        }
      }
    }
    byte[] body = xml.append("</ListBucketResult>").toString().getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Type", "application/xml");
    if (sendHeaders(exchange, HTTP_OK, body.length)) {
      exchange.getResponseBody().write(body);
    }
  }

  private static void describe(String key, BasicFileAttributes file, StringBuilder xml) {
    if (file.isDirectory()) {
      xml.append("<CommonPrefixes>").append(element("Prefix", key + "/"));
      xml.append("</CommonPrefixes>");
    } else {
      xml.append("<Contents>")
          .append(element("Key", key))
          .append(
              element(
                  "LastModified",
                  file.lastModifiedTime().toInstant().truncatedTo(ChronoUnit.MILLIS)))
          .append(element("ETag", entityTag(file)))
          .append(element("Size", file.size()))
          .append("</Contents>");
    }
  }

  private static void sendObject(HttpExchange exchange, Path path) throws IOException {
    BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
    long size = file.isDirectory() ? 0 : file.size();
    long start = 0;
    long end = size;
    Headers headers = exchange.getResponseHeaders();
    Matcher range =
        RANGE.matcher(Objects.toString(exchange.getRequestHeaders().getFirst("Range"), ""));
    boolean partial = range.matches();
    if (partial) {
      start = Long.parseLong(range.group(1));
      end = range.group(2).isEmpty() ? size : Math.min(size, Long.parseLong(range.group(2)) + 1);
      if (start >= end) {
        exchange.sendResponseHeaders(RANGE_NOT_SATISFIABLE, NO_BODY);
        return;
      }
      headers.set("Content-Range", "bytes " + start + "-" + (end - 1) + "/" + size);
    }
    headers.set("ETag", entityTag(file));
    headers.set("Last-Modified", HTTP_DATE.format(file.lastModifiedTime().toInstant()));
    headers.set(
        "Content-Type",
        file.isDirectory() ? "application/x-directory" : "application/octet-stream");
    if (sendHeaders(exchange, partial ? HTTP_PARTIAL : HTTP_OK, end - start)) {
      copy(path, start, end, exchange.getResponseBody());
    }
  }

  /** Returns whether a body must follow. */
  private static boolean sendHeaders(HttpExchange exchange, int status, long length)
      throws IOException {
    boolean hasBody = length > 0 && !isHead(exchange);
    exchange.getResponseHeaders().set("Content-Length", Long.toString(length));
    exchange.sendResponseHeaders(status, hasBody ? length : NO_BODY);
    return hasBody;
  }

  private static void copy(Path path, long start, long end, OutputStream out) throws IOException {
    byte[] piece = new byte[PIECE_BYTES];
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      file.seek(start);
      for (long left = end - start; left > 0; ) {
        int count = file.read(piece, 0, (int) Math.min(piece.length, left));
        if (count < 0) {
          throw new EOFException(path + " was cut short while it was being sent");
        }
        out.write(piece, 0, count);
        left -= count;
      }
    }
  }

  /** Has the form of a multipart upload's tag, so that no client takes it for an MD5 sum. */
  private static String entityTag(BasicFileAttributes file) {
    return "\"%x%x-1\"".formatted(file.size(), file.lastModifiedTime().toMillis());
  }

  private static String element(String name, Object value) {
    String text = value.toString().replace("&", "&amp;").replace("<", "&lt;");
    return "<" + name + ">" + text + "</" + name + ">";
  }

  private static boolean isHead(HttpExchange exchange) {
    return exchange.getRequestMethod().equals("HEAD");
  }
}
