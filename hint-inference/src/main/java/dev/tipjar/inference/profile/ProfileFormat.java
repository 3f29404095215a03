package dev.tipjar.inference.profile;

import dev.tipjar.cache.CacheStats.DeviceStats;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.CRC32;

/**
 * The bytes of a profile: the magic word, then as big-endian 32-bit numbers the version, the length
 * of the body and its CRC-32, then the body. Later versions may change all that follows the
 * version.
 */
final class ProfileFormat {
  static final int VERSION = 1;
  static final int HEADER_BYTES = 20;

  private static final byte[] MAGIC = "TIPJARPF".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION_END = 12;
  private static final int MAX_EDGES = 1 << 12;
  private static final long MAX_NANOS = 3_600_000_000_000L;
  private static final long MAX_STEP = 1L << 60;

  private ProfileFormat() {}

  static byte[] encode(Profile profile) {
    Encoder out = new Encoder();
    out.number(profile.runs.size());
    for (Profile.Run run : profile.runs) {
      out.signed(run.job.program());
      out.signed(run.job.command());
      out.bytes(run.recording);
    }
    out.number(profile.graphs.size());
    for (Map.Entry<String, long[]> graph : profile.graphs.entrySet()) {
      out.text(graph.getKey());
      out.number(graph.getValue().length / 3);
      for (long value : graph.getValue()) {
        out.signed(value);
      }
    }
    out.number(profile.devices.size());
    for (DeviceStats device : profile.devices.values()) {
      out.text(device.name());
      out.number(Math.min(MAX_NANOS, device.diskNanos()));
      out.number(Math.min(MAX_NANOS, device.hitNanos()));
      out.number(Math.min(MAX_NANOS, device.driverNanos()));
      out.number(device.depth());
    }
    out.number(profile.sites.size());
    for (Map.Entry<String, Boolean> site : profile.sites.entrySet()) {
      out.text(site.getKey());
      out.number(site.getValue() ? 1 : 0);
    }
    return seal(out.toBytes());
  }

  /** Puts the header before a body. */
  static byte[] seal(byte[] body) {
    return ByteBuffer.allocate(HEADER_BYTES + body.length)
        .put(MAGIC)
        .putInt(VERSION)
        .putInt(body.length)
        .putInt(checksum(body, 0))
        .put(body)
        .array();
  }

  /** Checks that the first bytes of a file of some size begin a profile of this version. */
  static void checkHeader(byte[] start, long fileBytes) throws UnusableProfileException {
    int known = Math.min(MAGIC.length, start.length);
    if (!Arrays.equals(start, 0, known, MAGIC, 0, known)) {
      throw UnusableProfileException.foreign("is corrupt or not a profile");
    }
    ByteBuffer header = ByteBuffer.wrap(start);
    long version =
        start.length < VERSION_END ? VERSION : Integer.toUnsignedLong(header.getInt(MAGIC.length));
    if (version > VERSION) {
      throw UnusableProfileException.foreign(
          "has the newer version " + version + ", and this agent knows version " + VERSION);
    }
    if (start.length < HEADER_BYTES || header.getInt(VERSION_END) > fileBytes - HEADER_BYTES) {
      throw UnusableProfileException.damaged(fileBytes == 0 ? "is empty" : "is truncated");
    }
    Decoder.require(
        version == VERSION && header.getInt(VERSION_END) == fileBytes - HEADER_BYTES,
        "its header is wrong");
  }

  static Profile decode(byte[] bytes) throws UnusableProfileException {
    checkHeader(bytes, bytes.length);
    Decoder.require(
        ByteBuffer.wrap(bytes).getInt(HEADER_BYTES - Integer.BYTES)
            == checksum(bytes, HEADER_BYTES),
        "its checksum is wrong");
    Decoder in = new Decoder(bytes, HEADER_BYTES, bytes.length);
    Profile profile = new Profile();
    for (int left = in.count(Profile.MAX_RUNS); left > 0; left--) {
      profile.putRun(new Profile.Run(new Job((int) in.signed(), (int) in.signed()), in.bytes()));
    }
    for (int left = in.count(Profile.MAX_GRAPHS); left > 0; left--) {
      profile.putGraph(in.text(), edges(in));
    }
    for (int left = in.count(Profile.MAX_DEVICES); left > 0; left--) {
      String name = in.text();
      long disk = in.number(MAX_NANOS);
      long hit = in.number(MAX_NANOS);
      long driver = in.number(MAX_NANOS);
      int depth = (int) in.number(Integer.MAX_VALUE);
      profile.putDevice(new DeviceStats(name, 0, disk, hit, driver, 0, depth, 0, 0));
    }
    for (int left = in.count(Profile.MAX_SITES); left > 0; left--) {
      profile.putSite(in.text(), in.number(1) == 1);
    }
    in.requireEnd();
    return profile;
  }

  private static long[] edges(Decoder in) throws UnusableProfileException {
    long[] edges = new long[3 * in.count(MAX_EDGES)];
    for (int at = 0; at < edges.length; at += 3) {
      edges[at] = in.signed();
      edges[at + 1] = in.signed();
      edges[at + 2] = in.signed();
      Decoder.require(
          edges[at + 1] > -MAX_STEP
              && edges[at + 1] < MAX_STEP
              && edges[at + 2] > 0
              && edges[at + 2] < MAX_STEP,
          "a graph has an impossible step");
    }
    return edges;
  }

  private static int checksum(byte[] bytes, int from) {
    CRC32 crc = new CRC32();
    crc.update(bytes, from, bytes.length - from);
    return (int) crc.getValue();
  }
}
