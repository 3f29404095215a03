package dev.tipjar.agent.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.os.MountTable;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.threads.Clock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Device 0:41 is mounted again and again. */
class KnownVolumesTest {
  private static final long DEVICE = 41;
  private static final String ROOT = "21 1 254:0 / / rw - ext4 /dev/vda rw\n";

  private String table = mounted("nfs4");
  private final KnownVolumes volumes =
      new KnownVolumes(
          Options.parse("", Map.of(), Map.of()),
          new BlockCache(new Settings(1 << 20, 4096, 0, 100), Clock.SYSTEM, null, path -> null),
          this::read);

  @Test
  void aNumberThatALocalVolumeTakesOverIsNoLongerAnsweredFor() throws InterruptedException {
    Volume remote = discover();
    assertThat(remote.answerable).isTrue();
    table = mounted("tmpfs");
    Thread.sleep(500);

    assertThat(volumes.get(DEVICE)).isNull();
    assertThat(remote.gone).isTrue();
    assertThat(discover().answerable).isFalse();
  }

  @Test
  void aNumberThatWasNotStorageCanBecomeIt() {
    table = mounted("sysfs");
    assertThat(discover()).isNull();
    table = mounted("fuse.s3fs");

    assertThat(discover().fuse).isTrue();
  }

  @Test
  void aTypeThatIsNotListedIsStorageIfItHasACapacity(@TempDir Path disk) {
    table = ROOT + "24 21 0:41 / /proc rw - newfs source rw\n";
    assertThat(discover()).isNull();
    table = ROOT + "24 21 0:41 / " + disk + " rw - newfs source rw\n";
    assertThat(discover().answerable).isFalse();
    assertThat(volumes.isStorage(volumes.mounts().byPath(disk + "/a"))).isTrue();
  }

  @Test
  void theSameMountMadeAgainKeepsItsQueues() {
    Volume first = discover();
    table = ROOT;
    volumes.refresh();
    table = mounted("nfs4");

    assertThat(first.gone).isTrue();
    assertThat(discover().gone).isFalse();
    assertThat(discover().device).isSameAs(first.device);
  }

  @Test
  void aTableThatCannotBeReadChangesNothing() {
    Volume before = discover();
    table = null;

    assertThat(volumes.discover(254 << 8, "/a")).isNull();
    assertThat(volumes.get(DEVICE).volume()).isSameAs(before);
    table = mounted("nfs4");
    assertThat(volumes.discover(254 << 8, "/a")).isNotNull();
  }

  private Volume discover() {
    return volumes.discover(DEVICE, "/mnt/a");
  }

  private MountTable read() throws IOException {
    if (table == null) {
      throw new IOException("Too many open files");
    }
    return MountTable.parse(table);
  }

  private static String mounted(String type) {
    return ROOT + "24 21 0:41 / /mnt rw - " + type + " source rw\n";
  }
}
