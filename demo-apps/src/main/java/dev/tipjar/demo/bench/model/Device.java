package dev.tipjar.demo.bench.model;

import java.util.List;

/**
 * The storage that a workload is meant for.
 *
 * @param profile a slowfs profile or a real FUSE client, with its options
 * @param disks how many disks or lanes the profile has
 */
public record Device(String profile, int disks) {
  public static final Device NAS = new Device("nas", 16);
  public static final Device FAR_NAS = NAS.with("rtt_us=10000");
  public static final Device OBJECT = new Device("object", 16);
  public static final Device ARRAY = new Device("array", 10);
  public static final Device DISK = new Device("disk", 1);

  /** For a workload whose variants all run warm. */
  public static final Device LOCAL = new Device("local", 1);

  /** The real disk that holds the work directory, read cold. */
  public static final Device LOCAL_DISK = new Device("local disk", 1);

  /** The real clients that on-mount can run. */
  public static final List<String> CLIENTS = List.of("sshfs", "rclone-s3", "rclone-webdav", "s3fs");

  /** A real client, named with its options as on-mount takes them. */
  public static Device client(String profile) {
    return new Device(profile, 1);
  }

  public static Device arrayOf(int disks) {
    return new Device("array,disks=" + disks, disks);
  }

  public Device with(String options) {
    return new Device(profile + "," + options, disks);
  }

  public boolean isRealClient() {
    return CLIENTS.contains(profile.split(",", 2)[0]);
  }

  public boolean isLocal() {
    return equals(LOCAL) || equals(LOCAL_DISK);
  }

  /** Whether the kernel caches its files, without which there is no readahead or preloading. */
  public boolean keepsPages() {
    return !profile.startsWith(OBJECT.profile) && !profile.contains("nocache");
  }
}
