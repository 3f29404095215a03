package dev.tipjar.agent.os;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.device.Geometry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is read from /proc and /sys. */
class KernelTablesTest {
  private static final MountTable MOUNTS =
      MountTable.parse(
          """
          21 1 254:0 / / rw - ext4 /dev/vda rw
          22 21 0:20 / /proc rw shared:2 - proc proc rw
          23 21 0:300 / /mnt/my\\040share rw shared:3 master:1 - nfs4 server:/ rw
          24 21 0:41 / /mnt/s3 rw - fuse.s3fs s3fs rw
          25 22 0:42 /proc/meminfo /proc/meminfo rw - fuse.lxcfs lxcfs rw
          """);

  @TempDir Path sysfs;

  @Test
  void findsMountsByDeviceAndByPath() {
    assertThat(MOUNTS.byDevice(254 << 8).point()).isEqualTo("/");
    assertThat(MOUNTS.byDevice(0x10002C).point()).isEqualTo("/mnt/my share");
    assertThat(MOUNTS.byDevice(99)).isNull();
    assertThat(MOUNTS.byPath("/mnt/s3/a").type()).isEqualTo("fuse.s3fs");
    assertThat(MOUNTS.byPath("/mnt/s33").type()).isEqualTo("ext4");
  }

  @Test
  void tellsStorageFromWhatOnlyLooksLikeIt() {
    assertThat(MOUNTS.byPath("/a").isStorage()).isTrue();
    assertThat(MOUNTS.byPath("/a").isCloseToOpen()).isFalse();
    assertThat(MOUNTS.byPath("/mnt/my share").isCloseToOpen()).isTrue();
    assertThat(MOUNTS.byPath("/proc/1/stat").isStorage()).isFalse();
    assertThat(MOUNTS.byPath("/proc/meminfo").isStorage()).isFalse();
  }

  @Test
  void findsThisProcesssPosixLocks() {
    String locks =
        """
        1: POSIX  ADVISORY  WRITE 70 fe:00:11 0 EOF
        1: -> POSIX  ADVISORY  WRITE 7 fe:00:12 0 EOF
        2: FLOCK  ADVISORY  WRITE 7 fe:00:13 0 EOF
        3: POSIX  ADVISORY  READ 7 00:2a:14 128 128
        """;
    assertThat(ProcFormats.lockedInodes(locks, "7")).containsExactlyInAnyOrder(12L, 14L);
  }

  @Test
  void readsTheGeometryOfAnArrayAndOfItsPartition() throws IOException {
    Path array = volume(65_536, 10, 1, "slaves/sd", 11);
    Files.createDirectories(array.resolve("p1/partition"));
    Files.createSymbolicLink(sysfs.resolve("dev/block/259:0"), array.resolve("p1"));

    assertThat(geometry("9:0")).isEqualTo(new Geometry(10, 65_536));
    assertThat(geometry("259:0")).isEqualTo(new Geometry(10, 65_536));
    assertThat(geometry("0:41")).isNull();
  }

  @Test
  void countsTheDisksUnderALogicalVolumeOnAnArray() throws IOException {
    volume(524_288, 4, 1, "slaves/md0/slaves/sd", 4);
    assertThat(geometry("9:0")).isEqualTo(new Geometry(4, 524_288));
  }

  @Test
  void leavesSolidStateArraysToMeasurement() throws IOException {
    volume(65_536, 4, 0, "slaves/nvme", 4);
    assertThat(geometry("9:0")).isNull();
  }

  @Test
  void isNotFooledByOneDiskThatPrefersLargeRequests() throws IOException {
    volume(4096, 8192, 1, "slaves/sd", 1);
    assertThat(geometry("9:0")).isNull();
  }

  private Geometry geometry(String number) {
    return Volumes.geometry(sysfs.toString(), number);
  }

  private Path volume(int unit, int units, int rotational, String member, int members)
      throws IOException {
    Path volume = sysfs.resolve("dev/block/9:0");
    Path queue = Files.createDirectories(volume.resolve("queue"));
    Files.writeString(queue.resolve("minimum_io_size"), unit + "\n");
    Files.writeString(queue.resolve("optimal_io_size"), unit * units + "\n");
    Files.writeString(queue.resolve("rotational"), rotational + "\n");
    for (int i = 0; i < members; i++) {
      Files.createDirectories(volume.resolve(member + i));
    }
    return volume;
  }
}
