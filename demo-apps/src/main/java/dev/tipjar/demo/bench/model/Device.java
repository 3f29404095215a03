package dev.tipjar.demo.bench.model;

/**
 * The storage that a workload is meant for.
 *
 * @param profile a slowfs profile with its options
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

  public static Device arrayOf(int disks) {
    return new Device("array,disks=" + disks, disks);
  }

  public Device with(String options) {
    return new Device(profile + "," + options, disks);
  }
}
