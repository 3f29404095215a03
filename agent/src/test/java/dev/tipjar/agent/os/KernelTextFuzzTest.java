package dev.tipjar.agent.os;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.agent.os.MountTable.Mount;
import dev.tipjar.cache.device.Geometry;
import dev.tipjar.fuzz.Damage;
import dev.tipjar.fuzz.Fuzz;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damaged text from /proc and /sys may lose what it said, and never throws. */
class KernelTextFuzzTest {

  @Test
  void mountinfo() {
    fuzz(
        "23 21 0:300 / /mnt/my\\040share rw shared:3 - nfs4 server:/ rw\n",
        text -> {
          MountTable table = MountTable.parse(text);
          Mount mount = table.byPath("/mnt/my share/a");
          assertThat(mount == null || table.holds(mount)).isTrue();
          return mount != null && mount.isStorage() && table.byDevice(0x10002C) == table.byId(23);
        });
  }

  @Test
  void fdinfo() {
    fuzz("pos:\t0\nflags:\t0100002\n", text -> ProcFormats.field(text, "flags:", 8) == 0x8002);
  }

  @Test
  void limits() {
    fuzz(
        "Max open files            1024                 4096                 files     \n",
        text -> ProcFormats.softLimit(text, "Max open files") == 1024);
  }

  @Test
  void locks() {
    fuzz(
        "1: -> POSIX  ADVISORY  WRITE 7 fe:00:12 0 EOF\n",
        text -> ProcFormats.lockedInodes(text, "7").contains(12L));
  }

  @Test
  void maps() {
    fuzz(
        "7f00-7f10 rw-s 00000000 fe:00 12 /data/a b\n",
        text -> ProcFormats.inodesMappedForWriting(text).contains(12L));
  }

  @Test
  void meminfo() {
    fuzz(
        "MemFree:  30 kB\nInactive(file):  2 kB\n",
        text -> {
          long spare = SpareMemory.of(text, Long.MAX_VALUE, 1);
          assertThat(spare).isNotNegative();
          return spare == 16 << 10;
        });
  }

  @Test
  void cgroups() {
    List<String> files =
        List.of(
            "/sys/fs/cgroup/memory/a/one",
            "/sys/fs/cgroup/memory/one",
            "/sys/fs/cgroup/b/two",
            "/sys/fs/cgroup/two");
    fuzz(
        "5:cpu:/c\n4:memory:/a\n0::/b\n",
        text -> ProcFormats.limitFiles(text, "memory", "one", "two").containsAll(files));
  }

  @Test
  void theGeometryInSysfs(@TempDir Path sysfs) throws IOException {
    Path volume = sysfs.resolve("dev/block/9:0");
    Path queue = Files.createDirectories(volume.resolve("queue"));
    for (int disk = 0; disk < 4; disk++) {
      Files.createDirectories(volume.resolve("slaves/sd" + disk));
    }
    Fuzz.rounds(
        300,
        random -> {
          write(queue.resolve("minimum_io_size"), "65536\n", random);
          write(queue.resolve("optimal_io_size"), "262144\n", random);
          write(queue.resolve("rotational"), "1\n", random);
          Geometry geometry = Volumes.geometry(sysfs.toString(), "9:0");
          assertThat(geometry == null ? 2 : geometry.disks()).isBetween(2, 4);
          return geometry != null;
        });
  }

  private static void write(Path file, String text, Random random) throws IOException {
    Files.deleteIfExists(file);
    if (random.nextBoolean()) {
      Files.write(file, Damage.file(text, random));
    } else {
      Files.writeString(file, text);
    }
  }

  private static void fuzz(String sample, Predicate<String> isUnderstood) {
    assertThat(isUnderstood).accepts(sample);
    Fuzz.rounds(5_000, random -> isUnderstood.test(Damage.text(sample, random)));
  }
}
